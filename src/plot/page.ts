/** The layout that all figures share: a title, and bands one below the other. */
import { createFigure, type Figure } from './figure.js';
import { svgDocument, textElement, textWidth } from './svg.js';

/** The room for a band of a figure, which starts at the corner (`left`, `top`) and grows downwards. */
export interface Area {
  left: number;
  top: number;
  width: number;
}

/** A piece of a figure, drawn in an {@link Area}. */
export interface Band {
  markup: string;
  height: number;
}

const MARGIN = 16;
const TITLE_SIZE = 17;

/** A figure that grows downwards. */
export class Page {
  /** Where the next band goes. */
  readonly area: Area;
  private readonly markup: string[] = [];

  constructor(
    private readonly width: number,
    private readonly title: string | undefined,
  ) {
    this.area = { left: MARGIN, top: MARGIN, width: width - 2 * MARGIN };
    if (!title) return;
    const size = Math.min(TITLE_SIZE, this.area.width / textWidth(title, 1));
    const attributes = { x: MARGIN, y: MARGIN + 0.8 * size, 'font-size': size, 'font-weight': 'bold' };
    this.stack({ markup: textElement('text', attributes, title), height: size });
  }

  /** Adds a band that was drawn at `area`. */
  stack(band: Band): void {
    this.markup.push(band.markup);
    this.area.top += band.height + MARGIN * 0.75;
  }

  /** The figure. Screen readers announce `description` if there is no title. */
  finish(description: string): Figure {
    const name = this.title || description;
    return createFigure(svgDocument(this.width, Math.ceil(this.area.top), name, this.markup));
  }
}
