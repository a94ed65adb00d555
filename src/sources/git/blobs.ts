import { readObjects } from "./objects.js";
import type { GitPlace } from "./process.js";

/** Bounds what is in memory at once: each batch is handed out before the next is read. */
const BATCH_SIZE = 1000;

interface Request {
  readonly id: string;
  resolve(content: Uint8Array | undefined): void;
  reject(error: unknown): void;
}

/** Reads blobs one at a time as far as callers can tell, and gathers the requests of a turn into one process. */
export function blobReader(place: GitPlace): (id: string) => Promise<Uint8Array | undefined> {
  const queue: Request[] = [];
  let draining = false;
  async function drain(): Promise<void> {
    while (queue.length > 0) {
      const batch = queue.splice(0, BATCH_SIZE);
      try {
        const objects = await readObjects(
          place,
          batch.map(({ id }) => id),
        );
        for (const [index, { resolve }] of batch.entries()) resolve(objects[index]?.content);
      } catch (error) {
        for (const { reject } of batch) reject(error);
      }
    }
    draining = false;
  }
  return (id) =>
    new Promise((resolve, reject) => {
      queue.push({ id, resolve, reject });
      if (!draining) setImmediate(drain);
      draining = true;
    });
}
