import { serve } from "@tools/core/pool-worker";
import { loadBlake3 } from "./blake3.ts";
import { digestJob } from "./digest.ts";

// The first task comes only after the walk, and this need not wait for it.
void loadBlake3();
serve(digestJob);
