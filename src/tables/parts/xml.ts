import { SaxesParser } from 'saxes';

export interface XmlVisitor {
  open?(name: string, attributes: Record<string, string | undefined>): void;
  /** `text` is what the element held after its last child. */
  close?(name: string, text: string): void;
}

const MAX_XML_DEPTH = 100;

/** Names elements without their namespace prefix. Entities that a document declares are never expanded. */
export function walkXml(pieces: Iterable<string>, visitor: XmlVisitor): void {
  const parser = new SaxesParser({ position: false, xmlns: false });
  const local = (name: string) => name.slice(name.indexOf(':') + 1);
  let text = '';
  let depth = 0;
  parser.on('text', (piece) => (text += piece));
  parser.on('cdata', (piece) => (text += piece));
  parser.on('opentag', (tag) => {
    if (++depth > MAX_XML_DEPTH) throw new Error('its XML is nested too deeply');
    text = '';
    visitor.open?.(local(tag.name), tag.attributes);
  });
  parser.on('closetag', (tag) => {
    depth--;
    visitor.close?.(local(tag.name), text);
    text = '';
  });
  for (const piece of pieces) parser.write(piece);
  parser.close();
}
