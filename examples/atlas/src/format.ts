// A fixed locale, so that the server and the browser write the same text.
const numbers = new Intl.NumberFormat('en');

export const formatArea = (area: number) => `${numbers.format(area)} km²`;
