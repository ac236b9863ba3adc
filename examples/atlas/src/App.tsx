import type { ReactNode } from 'react';
import { LoadWaterfall } from 'redux-ahead/devtools';
import { ProgressBar } from './components/ProgressBar';
import { useAppSelector } from './store/hooks';

/** What goes around the routes on both sides. */
export function App({ children }: { children: ReactNode }) {
  const showsWaterfall = useAppSelector((state) => state.settings.waterfall);
  return (
    <>
      <ProgressBar />
      {children}
      {showsWaterfall && <LoadWaterfall open={false} />}
    </>
  );
}
