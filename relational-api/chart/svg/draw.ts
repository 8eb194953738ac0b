import { clipText } from '../../../engine/host/text-width.js';
import { COLORS, type Figure, type Legend } from '../figure.js';
import { areLabelsUpright, pixelsOf } from '../layout.js';
import { element, text } from './element.js';
import { Marks, stroke } from './marks.js';
import { type Scale, scaleOf } from './scale.js';

const INK = '#333333';
const GRID = '#e4e4e4';
const LINE_HEIGHT = 16;
const PADDING = 12;
const LONGEST_SERIES = 28;

/** The picture has a white ground of its own, since an image cannot follow the page's theme. */
export function svgOf(figure: Figure): string {
  const { width, height, horizontal, legend, title, notes } = figure;
  const data = figure.layers.flatMap((layer) => layer.data);
  const [acrossTicks, upTicks] = [Math.max(2, width / 90), Math.max(2, height / 50)];
  const x = scaleOf(
    figure.x,
    data.flatMap((datum) => [datum.x, datum.x2]),
    horizontal ? upTicks : acrossTicks,
  );
  const y = scaleOf(
    figure.y,
    data.flatMap((datum) => [datum.y, datum.y2]),
    horizontal ? acrossTicks : upTicks,
  );
  const [bottom, left] = horizontal ? [y, x] : [x, y];
  const hasAxes = figure.kind !== 'pie';
  const labelPixels = (scale: Scale): number => pixelsOf(scale.ticks.map(({ label }) => label));
  const slant = bottom.isCategory && !areLabelsUpright(figure) ? 0.72 * labelPixels(bottom) : 0;

  const heading = [...(title === undefined ? [] : [title]), ...(notes.length > 0 ? [notes.join('; ')] : [])];
  const origin = {
    x: PADDING + (hasAxes ? Math.max(labelPixels(left) + 1.5 * LINE_HEIGHT, slant) : 0),
    y: 1.5 * PADDING + heading.length * LINE_HEIGHT,
  };
  const legendWidth = legend
    ? 36 + pixelsOf([legend.title, ...legend.series].map((name) => clipText(name, LONGEST_SERIES)))
    : 0;
  const size = {
    width: Math.ceil(Math.max(origin.x + width + 3 * PADDING + legendWidth, pixelsOf(heading) + 2 * PADDING)),
    height: Math.ceil(origin.y + height + PADDING + (hasAxes ? slant + 2.25 * LINE_HEIGHT : 0)),
  };
  const marks = new Marks(figure, x, y);
  const plot = [
    ...(hasAxes ? [...bottomAxis(figure, bottom, slant), ...leftAxis(figure, left, labelPixels(left))] : []),
    ...figure.layers.flatMap((layer) => marks.draw(layer)),
    ...(legend ? legendMarks(legend, width + 2 * PADDING) : []),
  ];
  const content = [
    element('rect', { ...size, fill: '#ffffff' }),
    ...heading.map((line, index) => {
      const style = index === 0 && title !== undefined ? { 'font-size': 13, 'font-weight': 'bold' } : { opacity: 0.7 };
      return text(line, { x: PADDING, y: PADDING + 8 + index * LINE_HEIGHT, ...style });
    }),
    element('g', { transform: `translate(${origin.x} ${origin.y})` }, plot.join('\n')),
  ];
  const style = { 'font-family': 'sans-serif', 'font-size': 10.5, fill: INK };
  return element(
    'svg',
    { xmlns: 'http://www.w3.org/2000/svg', ...size, viewBox: `0 0 ${size.width} ${size.height}`, ...style },
    content.join('\n'),
  );
}

function bottomAxis({ width, height }: Figure, scale: Scale, slant: number): string[] {
  const y = height + LINE_HEIGHT - 2;
  const ticks = scale.ticks.flatMap(({ value, label }) => {
    const x = scale.share(value) * width;
    const placing =
      slant > 0
        ? { 'text-anchor': 'end', transform: `rotate(-45 ${x.toFixed(1)} ${y - 4})` }
        : { 'text-anchor': 'middle' };
    return [...(scale.isCategory ? [] : [stroke([x, 0], [x, height], GRID, 1)]), text(label, { x, y, ...placing })];
  });
  const title = text(scale.title, {
    x: width / 2,
    y: y + slant + LINE_HEIGHT + 2,
    'text-anchor': 'middle',
    'font-weight': 'bold',
  });
  return [...ticks, stroke([0, height], [width, height], INK, 0.5), title];
}

function leftAxis({ width, height }: Figure, scale: Scale, labelPixels: number): string[] {
  const ticks = scale.ticks.flatMap(({ value, label }) => {
    const y = (scale.isCategory ? scale.share(value) : 1 - scale.share(value)) * height;
    return [
      ...(scale.isCategory ? [] : [stroke([0, y], [width, y], GRID, 1)]),
      text(label, { x: -6, y: y + 4, 'text-anchor': 'end' }),
    ];
  });
  const transform = `translate(${-labelPixels - LINE_HEIGHT} ${height / 2}) rotate(-90)`;
  return [
    ...ticks,
    stroke([0, 0], [0, height], INK, 0.5),
    text(scale.title, { transform, 'text-anchor': 'middle', 'font-weight': 'bold' }),
  ];
}

function legendMarks({ title, series }: Legend, x: number): string[] {
  const entries = series.flatMap((name, index) => {
    const y = (index + 1.5) * LINE_HEIGHT;
    return [
      element('rect', { x, y: y - 9, width: 10, height: 10, fill: COLORS[index] }),
      text(clipText(name, LONGEST_SERIES), { x: x + 15, y }),
    ];
  });
  return [text(clipText(title, LONGEST_SERIES), { x, y: 8, 'font-weight': 'bold' }), ...entries];
}
