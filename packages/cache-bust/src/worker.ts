import { serve } from "@tools/core/pool-worker";
import { digestJob } from "./digest.ts";
import { copyJob } from "./hashmark/copy-job.ts";
import { scanJob } from "./references/scan-job.ts";
import { searchJob } from "./site/search-job.ts";
import { writeJob } from "./site/write-job.ts";

serve(scanJob, writeJob, searchJob, digestJob, copyJob);
