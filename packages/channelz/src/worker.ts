import { serve } from "@tools/core/pool-worker";
import { inspectJob } from "./inspect.ts";
import { makeJob } from "./make.ts";

serve(inspectJob, makeJob);
