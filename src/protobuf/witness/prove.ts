import type { Prover } from "../../core/format.js";
import type { Probe } from "../subjects.js";

export const prove: Prover<Probe> = () => "witnesses are not supported yet";
