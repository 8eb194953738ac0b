// Sizes that the two ways of drawing a figure agree on.
import { textWidth } from '../../engine/host/text-width.js';
import type { Figure } from './figure.js';

/** The pixels that a character of a label takes, on the whole. */
const CHARACTER_WIDTH = 6;
const THICKEST_BAR = 70;

export function pixelsOf(labels: readonly string[]): number {
  return CHARACTER_WIDTH * Math.max(0, ...labels.map(textWidth));
}

/** The room for one category. */
export function bandSize({ x, width, height, horizontal }: Figure): number {
  return (horizontal ? height : width) / Math.max(1, x.categories?.length ?? 1);
}

export function barThickness(figure: Figure): number {
  return Math.min(THICKEST_BAR, 0.8 * bandSize(figure));
}

/** Whether the labels of the categories fit side by side under the plot. */
export function areLabelsUpright(figure: Figure): boolean {
  return pixelsOf(figure.x.categories ?? []) <= bandSize(figure);
}
