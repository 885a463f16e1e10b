import { serve } from "@tools/core/pool-worker";
import { digestJob } from "./digest.ts";
import { copyJob } from "./hashmark/copy-job.ts";
import { scanJob } from "./references/scan-job.ts";
import { mentionJob } from "./site/mention-job.ts";
import { writeJob } from "./site/write-job.ts";

serve(scanJob, writeJob, mentionJob, digestJob, copyJob);
