export const createApi = (origin = '') => ({
  async get(path, signal) {
    const response = await fetch(`${origin}/api${path}`, { signal });
    if (!response.ok) throw Object.assign(new Error(response.statusText), { status: response.status });
    return response.json();
  },
});
