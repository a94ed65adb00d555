import type { TypeInVersion } from "../codec/meaning.js";
import { readBinary } from "../codec/read-binary.js";
import { asBuffer } from "../codec/value.js";
import { doubtAbout, likelyCause } from "./diagnose.js";
import { draftProto } from "./draft.js";
import { scan } from "./scan.js";
import { countUnknown, type DecodedField, guessedTree, namedTree } from "./tree.js";

export interface PayloadFault {
  /** The byte at which the faulty field starts; the payload's length for a field that is missing. */
  readonly offset: number;
  readonly reason: string;
  readonly likelyCause: string;
}

export interface Decoded {
  readonly version: 1;
  readonly command: "decode";
  /** There is no fault. */
  readonly ok: boolean;
  /** Where there is a schema. */
  readonly type?: string;
  readonly bytes: number;
  /** As far as the payload can be read. */
  readonly fields: readonly DecodedField[];
  /** How many values the schema does not explain. */
  readonly unknown?: number;
  readonly fault?: PayloadFault;
  /** A `.proto` file that reads the payload, on request. */
  readonly draft?: string;
  readonly remarks: readonly string[];
}

export function decodePayload(payload: Uint8Array, schema: TypeInVersion | undefined, wantsDraft: boolean): Decoded {
  const bytes = asBuffer(payload);
  const raw = scan(bytes);
  const reading = schema && readBinary(schema.type, bytes, schema);
  const fields = schema && reading ? namedTree(reading.value, schema.registry) : guessedTree(raw.fields);
  const problem = raw.fault ?? reading?.rejections[0];
  const doubt = problem ? undefined : doubtAbout(bytes);
  return {
    version: 1,
    command: "decode",
    ok: !problem,
    ...(schema && { type: schema.type.fullName, unknown: countUnknown(fields) }),
    bytes: bytes.length,
    fields,
    ...(problem && {
      fault: {
        offset: problem.offset ?? bytes.length,
        reason: problem.reason,
        likelyCause: likelyCause(bytes, raw.fault),
      },
    }),
    ...(wantsDraft && !problem && { draft: draftProto(raw.fields) }),
    remarks: doubt ? [`the payload parses, but perhaps by chance: ${doubt}`] : [],
  };
}
