import { serve } from "../../src/pool-worker.ts";
import { meetingJob } from "./job.ts";

serve(meetingJob);
