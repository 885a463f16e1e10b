import { serve } from "@tools/core/pool-worker";
import { inspectJob } from "./inspect.ts";
import { makeJob } from "./make.ts";
import { orphanJob } from "./orphans.ts";

serve(inspectJob, orphanJob, makeJob);
