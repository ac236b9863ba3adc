import type { ComponentType, ReactNode } from 'react';
import { NavLink, useLoader, useMatches } from 'redux-ahead';
import { country, region } from '../loaders';
import { regionUrl } from '../urls';

/** What a route puts in its `handle` to show in the trail. */
interface Handle {
  Crumb?: ComponentType<{ to: string }>;
}

const Step = ({ to, children }: { to: string; children: ReactNode }) => (
  <li>
    <NavLink to={to} end>
      {children}
    </NavLink>
  </li>
);

export const crumb = (label: string): Handle => ({ Crumb: ({ to }) => <Step to={to}>{label}</Step> });

// These also show above an error page, so they take no value for granted.
export function RegionCrumb({ to }: { to: string }) {
  const { data } = useLoader(region);
  return data && <Step to={to}>{data.name}</Step>;
}

export function CountryCrumb({ to }: { to: string }) {
  const { data } = useLoader(country);
  if (!data) return null;
  return (
    <>
      <Step to={regionUrl.href(data.region)}>{data.region.name}</Step>
      <Step to={to}>{data.name}</Step>
    </>
  );
}

export function Breadcrumbs() {
  const steps = useMatches().flatMap(({ id, pathname, handle }) => {
    const { Crumb } = (handle ?? {}) as Handle;
    return Crumb ? <Crumb key={id} to={pathname} /> : [];
  });
  if (steps.length < 2) return null;
  return (
    <nav aria-label="Breadcrumbs" className="breadcrumbs">
      <ol>{steps}</ol>
    </nav>
  );
}
