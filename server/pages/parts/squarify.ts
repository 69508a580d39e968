export interface Rectangle {
  x: number;
  y: number;
  width: number;
  height: number;
}

/** Fills a rectangle with one for each item, of an area in step with its weight and as nearly square as may be. */
export function squarify<T extends { weight: number }>(items: readonly T[], within: Rectangle): (T & Rectangle)[] {
  const sorted = items.toSorted((a, b) => b.weight - a.weight);
  const scale = (within.width * within.height) / sorted.reduce((sum, { weight }) => sum + weight, 0);
  const areaOf = (index: number): number => (sorted[index]?.weight ?? 0) * scale;
  const placed: (T & Rectangle)[] = [];
  let { x, y, width, height } = within;
  for (let first = 0; first < sorted.length; ) {
    const side = Math.min(width, height);
    const worst = (last: number, area: number): number =>
      Math.max((side ** 2 * areaOf(first)) / area ** 2, area ** 2 / (side ** 2 * areaOf(last)));
    let [last, area] = [first, areaOf(first)];
    while (last + 1 < sorted.length && worst(last + 1, area + areaOf(last + 1)) <= worst(last, area)) {
      area += areaOf(++last);
    }
    const thickness = area / side;
    const upright = width >= height;
    let along = 0;
    for (const item of sorted.slice(first, last + 1)) {
      const length = (item.weight * scale) / thickness;
      placed.push(
        upright
          ? { ...item, x, y: y + along, width: thickness, height: length }
          : { ...item, x: x + along, y, width: length, height: thickness },
      );
      along += length;
    }
    if (upright) [x, width] = [x + thickness, width - thickness];
    else [y, height] = [y + thickness, height - thickness];
    first = last + 1;
  }
  return placed;
}
