import { writeFileSync } from 'node:fs';
import { describePublicApi, SNAPSHOT_FILE } from './snapshot.ts';

writeFileSync(SNAPSHOT_FILE, describePublicApi());
