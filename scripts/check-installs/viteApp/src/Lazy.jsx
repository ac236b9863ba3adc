import { Card } from './Card';
import photo from './photo.svg?no-inline';

export const Component = () => (
  <section>
    <img src={photo} alt="" />
    <Card />
  </section>
);
