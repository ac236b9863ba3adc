import { readFileSync } from 'node:fs';
import { geoAzimuthalEqualArea, geoCentroid, geoPath } from 'd3-geo';
import type { ExtendedFeatureCollection } from 'd3-geo';
import type { Outline } from '../types';

const SIZE = 480;
/** Points closer than this to the last one add bytes and nothing to see. */
const STEP = 2;

/** A GeoJSON file as an SVG path, seen from above its centre. */
export function drawOutline(file: string): Outline | null {
  const shape = JSON.parse(readFileSync(file, 'utf8')) as ExtendedFeatureCollection;
  if (!shape.features[0]?.geometry) return null;
  const [longitude, latitude] = geoCentroid(shape);
  const projection = geoAzimuthalEqualArea().rotate([-longitude, -latitude]).fitSize([SIZE, SIZE], shape);

  let path = '';
  let last = { x: 0, y: 0 };
  const add = (command: string, x: number, y: number) => {
    path += `${command}${Math.round(x)} ${Math.round(y)}`;
    last = { x, y };
  };
  const draw = geoPath(projection, {
    moveTo: (x, y) => add('M', x, y),
    lineTo(x, y) {
      if (Math.hypot(x - last.x, y - last.y) >= STEP) add(' ', x, y);
    },
    closePath: () => (path += 'Z'),
    beginPath() {},
    arc() {},
  });
  draw(shape);

  const [[left, top], [right, bottom]] = draw.bounds(shape);
  const box = [left - 4, top - 4, right - left + 8, bottom - top + 8];
  return { viewBox: box.map(Math.round).join(' '), path };
}
