/** Writing HTML. A string is always text, so nothing reaches a page unescaped. */
import type { Figure } from '../plot/figure.js';

/** Finished markup. */
export interface Html {
  readonly markup: string;
}

/** What an element can hold. False and undefined are nothing, for parts that are left out. */
export type Content = string | Html | false | undefined | readonly Content[];

function escape(text: string): string {
  return text
    .replace(/[^\P{Cc}\t\n\r]|\p{Cs}/gu, '\uFFFD')
    .replace(/[&<>"]/g, (character) => `&#${character.charCodeAt(0)};`);
}

/** The markup of some content. */
export function render(content: Content): string {
  if (!content) return '';
  if (typeof content === 'string') return escape(content);
  return 'markup' in content ? content.markup : content.map(render).join('');
}

/** An element. `name` may end in classes, as in `p.lead note`, and is never a user's text. */
export function tag(name: string, content: Content, attributes: Record<string, string> = {}): Html {
  const [element, style] = name.split('.');
  const written = Object.entries({ ...(style && { class: style }), ...attributes })
    .map(([key, value]) => ` ${key}="${escape(value)}"`)
    .join('');
  return { markup: `<${element}${written}>${render(content)}</${element}>` };
}

/** A list with bullets, or nothing if there are no items. */
export function list(items: readonly Content[]): Content {
  const children = items.filter(Boolean).map((item) => tag('li', item));
  return children.length > 0 && tag('ul', children);
}

/** A picture, inline. */
export const picture = ({ svg }: Figure): Html => ({ markup: svg });

/** A section under a heading, or nothing if it would be empty. */
export function section(heading: string, ...content: Content[]): Content {
  return render(content) !== '' && tag('section', [tag('h2', heading), content]);
}
