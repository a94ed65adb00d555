import { SchemalintError } from "../../core/errors.js";
import type { Replayer } from "../../core/replay.js";

export const openReplay: Replayer = () => Promise.reject(new SchemalintError("replay is not supported yet"));
