// Fields have fixed names, and users' text appears only as data and as titles, which Vega never parses.
import { type Axis, COLORS, type Figure, type Layer, NEUTRAL, POINT_AREAS } from './figure.js';
import { areLabelsUpright, barThickness } from './layout.js';

type Spec = Record<string, unknown>;

export function vegaLiteOf(figure: Figure): Spec {
  const { title, notes, width, height, layers } = figure;
  const heading = { text: title ?? '', subtitle: notes.join('; '), anchor: 'start', subtitleColor: NEUTRAL };
  const spec = {
    $schema: 'https://vega.github.io/schema/vega-lite/v5.json',
    title: title !== undefined || notes.length > 0 ? heading : undefined,
    width,
    height,
    layer: layers.flatMap((layer) => (layer.mark === 'slice' ? pieLayers(figure, layer) : layerOf(figure, layer))),
    config: {
      view: { stroke: null },
      axis: { gridOpacity: 0.4 },
      axisXQuantitative: { tickCount: Math.max(2, Math.round(width / 70)) },
    },
  };
  // Leaves out what is undefined, and shares nothing with the chart.
  return JSON.parse(JSON.stringify(spec));
}

function layerOf(figure: Figure, layer: Layer): Spec {
  const { x, y, horizontal, legend, isGrouped } = figure;
  const { mark, data, valueTitle } = layer;
  const [across, up] = horizontal ? ['y', 'x'] : ['x', 'y'];
  const [first = { x2: undefined, y2: undefined }] = data;
  const isColored = legend !== undefined && mark !== 'label';
  const labelAngle = horizontal ? undefined : areLabelsUpright(figure) ? 0 : -45;
  const size = {
    field: 'value',
    type: 'quantitative',
    legend: null,
    scale: { type: 'sqrt', zero: false, range: [POINT_AREAS.least, POINT_AREAS.most] },
  };
  return {
    data: { values: legend ? data : data.map((datum) => ({ ...datum, series: undefined })) },
    mark: markOf(figure, layer),
    encoding: {
      [across]: { ...position('x', x), ...(x.categories && { axis: { labelAngle } }) },
      [up]: { ...position('y', y), stack: null },
      [`${across}2`]: first.x2 === undefined ? undefined : { field: 'x2' },
      [`${up}2`]: first.y2 === undefined ? undefined : { field: 'y2' },
      [`${across}Offset`]: isGrouped ? { field: 'series', scale: { domain: legend?.series } } : undefined,
      color: isColored ? colorOf(figure) : undefined,
      size: mark === 'point' && valueTitle ? size : undefined,
      text: mark === 'label' ? { field: 'label' } : undefined,
      tooltip: ['bar', 'line', 'point'].includes(mark) ? tooltipOf(figure, layer) : undefined,
    },
  };
}

function markOf(figure: Figure, { mark, data }: Layer): Spec {
  const color = COLORS[0];
  const orient = figure.horizontal ? 'horizontal' : 'vertical';
  const size = figure.x.categories && !figure.isGrouped ? barThickness(figure) : undefined;
  // Without descriptions for each mark: Vega-Lite would build them from the titles, as expressions.
  const common = { color, aria: false };
  switch (mark) {
    case 'bar':
      return data[0]?.x2 === undefined
        ? { ...common, type: 'bar', orient, size }
        : { ...common, type: 'rect', xOffset: 0.25, x2Offset: -0.25 };
    case 'line':
      return { ...common, type: 'line', strokeWidth: 1.5 };
    case 'band':
      return { ...common, type: 'area', opacity: 0.25 };
    case 'point':
      return { ...common, type: 'circle', size: POINT_AREAS.single, opacity: 0.65 };
    case 'tick':
      return { ...common, type: 'tick', color: COLORS[1], opacity: 1, thickness: 2, size };
    case 'label':
      return {
        ...common,
        type: 'text',
        color: NEUTRAL,
        ...(figure.horizontal ? { align: 'left', dx: 3 } : { baseline: 'bottom', dy: -2 }),
      };
    default:
      return { ...common, type: 'rule' };
  }
}

function position(field: string, { title, scale, categories, includesZero = false }: Axis): Spec {
  if (scale === 'category') return { field, title: title || null, type: 'nominal', scale: { domain: categories } };
  if (scale === 'time') return { field, title, type: 'temporal', scale: { type: 'utc' } };
  return { field, title, type: 'quantitative', scale: { zero: includesZero } };
}

function colorOf({ legend }: Figure): Spec {
  return { field: 'series', type: 'nominal', title: legend?.title, scale: { domain: legend?.series, range: COLORS } };
}

function tooltipOf({ x, y, legend }: Figure, { mark, valueTitle }: Layer): Spec[] {
  const entry = (field: string, { title, scale }: Axis): Spec => ({
    field,
    // A tooltip's titles do become part of an expression.
    title: title.replace(/["\\]/g, '′') || field,
    type: { category: 'nominal', time: 'temporal', number: 'quantitative' }[scale],
    timeUnit: scale === 'time' ? 'utcyearmonthdatehoursminutes' : undefined,
  });
  return [
    entry('x', x),
    ...(mark === 'bar' || mark === 'slice' ? [] : [entry('y', y)]),
    ...(legend && mark !== 'slice' ? [entry('series', { title: legend.title, scale: 'category' })] : []),
    ...(valueTitle ? [entry('value', { title: valueTitle, scale: mark === 'bar' ? y.scale : 'number' })] : []),
  ];
}

function pieLayers(figure: Figure, layer: Layer): Spec[] {
  const radius = Math.min(figure.width, figure.height) / 2 - (layer.data[0]?.label ? 30 : 0);
  const angle = (field: string): Spec => ({ field, type: 'quantitative', stack: null, scale: { domain: [0, 1] } });
  const slices = {
    data: { values: layer.data },
    mark: { type: 'arc', outerRadius: radius, aria: false },
    encoding: { theta: angle('y'), theta2: { field: 'y2' }, color: colorOf(figure), tooltip: tooltipOf(figure, layer) },
  };
  const labels = {
    data: { values: layer.data.map(({ y, y2 = 0, label }) => ({ middle: (y + y2) / 2, label })) },
    mark: { type: 'text', radius: radius + 20, color: NEUTRAL, aria: false },
    encoding: { theta: angle('middle'), text: { field: 'label' } },
  };
  return layer.data[0]?.label ? [slices, labels] : [slices];
}
