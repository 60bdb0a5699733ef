// Runs under Wine, and starts programs for the tests outside it. Windows Node cannot use a Unix pipe, and this way each
// program gets Windows pipes and exactly its own variables. It ends when the tests hang up.
import { connect } from 'node:net';
import { createInterface } from 'node:readline';
import { execute } from './execute';

const socket = connect(Number(process.argv[2]), '127.0.0.1').on('close', () => process.exit());
createInterface({ input: socket }).on('line', async (line) => {
  const { id, launch } = JSON.parse(line);
  socket.write(`${JSON.stringify({ id, outcome: await execute(launch) })}\n`);
});
