import { serve } from "@tools/core/pool-worker";
import { pageJob } from "./job.ts";

serve(pageJob);
