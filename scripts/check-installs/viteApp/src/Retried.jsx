import { Card } from './Card';

export default function Retried() {
  return <Card />;
}
