const whole = (value) => (value === undefined ? '' : Math.round(value).toLocaleString('en'));
const times = (ratio) => `${ratio < 20 ? ratio.toFixed(1) : whole(ratio)}×`;

function table(head, rows) {
  return [head, head.map((_, column) => (column === 0 ? '---' : '---:')), ...rows]
    .map((cells) => `| ${cells.join(' | ')} |`)
    .join('\n');
}

export function speedTable(rows) {
  const own = ({ name, ms, mb, floor }) => [name, whole(ms), whole(mb), whole(floor), times(ms / floor)];
  const head = ['Case', 'ms', 'MB', 'Floor, ms', 'To the floor'];
  if (!rows.some(({ peer }) => peer)) return table(head, rows.map(own));
  const beside = ({ ms, peer }) =>
    peer ? [peer.name, whole(peer.ms), whole(peer.mb), `**${times(peer.ms / ms)}**`] : ['', '', '', ''];
  return table(
    [...head, 'Peer', 'ms', 'MB', 'Faster'],
    rows.map((row) => [...own(row), ...beside(row)]),
  );
}

export function fetchTable(rows) {
  const cells = ({ name, ours, peer }) => [
    name,
    whole(ours.bytes / 1024),
    `${((100 * ours.bytes) / peer.bytes).toFixed(1)}%`,
    whole(ours.ms),
    whole(peer.bytes / 1024),
    whole(peer.ms),
  ];
  return table(['Case', 'KB', 'Of a full clone', 'ms', 'Full clone, KB', 'With the peer, ms'], rows.map(cells));
}

export function buildTable(rows) {
  return table(
    ['Case', 'ms', 'Added, ms'],
    rows.map(({ name, milliseconds, added }) => [name, whole(milliseconds), whole(added)]),
  );
}

/** A pair of bars for each case, scaled to the peer's time. */
export function chart(rows) {
  const [left, span, step] = [230, 400, 46];
  const compared = rows.filter(({ peer }) => peer);
  const bar = (y, width, fill, label) =>
    `<rect x="${left}" y="${y}" width="${Math.max(width, 2).toFixed(0)}" height="15" rx="2" fill="${fill}"/><text x="${(left + Math.max(width, 2) + 6).toFixed(0)}" y="${y + 12}">${label}</text>`;
  const pairs = compared.map(({ name, ms, peer }, index) => {
    const y = 44 + index * step;
    const verdict = ms > peer.ms ? `${times(ms / peer.ms)} slower` : `${times(peer.ms / ms)} faster`;
    const ours = `${whole(ms)} ms, <tspan font-weight="bold">${verdict}</tspan>`;
    return `<text x="${left - 10}" y="${y + 21}" text-anchor="end">${name}</text>${bar(y, (span * ms) / peer.ms, '#6f42c1', ours)}${bar(y + 18, span, '#c9ced6', `${whole(peer.ms)} ms, ${peer.name.split(',')[0]}`)}`;
  });
  const height = 50 + compared.length * step;
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" width="800" height="${height}" viewBox="0 0 800 ${height}" font-family="sans-serif" font-size="12" fill="#24292f">`,
    `<rect width="800" height="${height}" rx="6" fill="#fff"/>`,
    `<text x="16" y="24" font-size="14" font-weight="bold">Time to a version, as a share of the tool that it replaces</text>`,
    ...pairs,
    '</svg>\n',
  ].join('\n');
}
