export function Flag({ code, alt = '' }: { code: string; alt?: string }) {
  return <img className="flag" src={`/flags/${code.toLowerCase()}.svg`} alt={alt} loading="lazy" />;
}
