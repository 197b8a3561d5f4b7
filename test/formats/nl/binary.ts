/** The kinds of the fields that follow each key: `i` is 4 bytes, `s` 2, `d` a double, `w` a name. */
const FIELDS = { C: 'i', O: 'ii', V: 'iii', J: 'ii', G: 'ii', S: 'iiw', x: 'i', d: 'i', k: 'i', r: '', b: '' };
const NODES = { o: 'i', v: 'i', l: 'i', s: 's', n: 'd' };

/** The binary twin of a text .nl file. */
export function toBinary(text, isLittleEndian) {
  const lines = text.trimEnd().split('\n');
  const header = lines.splice(0, 10);
  header[0] = header[0].replace('g', 'b');
  header[5] = ` 0 0 ${isLittleEndian ? 1 : 2} 1`;
  const number = (type, size, value) => {
    const view = new DataView(new ArrayBuffer(size));
    view[`set${type}`](0, Number(value), isLittleEndian);
    return Buffer.from(view.buffer);
  };
  const encoders = {
    i: (word) => number('Int32', 4, word),
    s: (word) => number('Int16', 2, word),
    d: (word) => number('Float64', 8, word),
    c: (word) => Buffer.from(word),
    w: (word) => Buffer.concat([number('Int32', 4, word.length), Buffer.from(word)]),
  };
  let entry;
  const records = lines.flatMap((line) => {
    const key = /^[a-z]/i.test(line) ? line[0] : '';
    const words = line.slice(key.length).split(' ').filter(Boolean);
    if (key in FIELDS) entry = 'rb'.includes(key) ? 'cdd' : key === 'S' && words[0] < 4 ? 'ii' : 'id';
    const kinds = FIELDS[key] ?? NODES[key] ?? entry;
    return [Buffer.from(key), ...words.map((word, k) => encoders[kinds[k]](word))];
  });
  return Buffer.concat([Buffer.from(`${header.join('\n')}\n`), ...records]);
}
