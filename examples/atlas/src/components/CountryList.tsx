import type { Ref } from 'react';
import { NavLink } from 'redux-ahead';
import type { CountrySummary } from '../types';
import { countryUrl } from '../urls';
import { Flag } from './Flag';

interface Props {
  countries: CountrySummary[];
  empty?: string;
  ref?: Ref<HTMLUListElement>;
}

export function CountryList({ countries, empty, ref }: Props) {
  if (!countries.length) return <p className="note">{empty}</p>;
  return (
    <ul ref={ref} className="countries">
      {countries.map(({ code, name, capital }) => (
        <li key={code}>
          <NavLink to={countryUrl.href({ code })} prefetch="intent" className="card">
            <Flag code={code} />
            <strong>{name}</strong> <small>{capital}</small>
          </NavLink>
        </li>
      ))}
    </ul>
  );
}
