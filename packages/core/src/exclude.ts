export { createMatcher as createExclusion, type Matcher as IsExcluded } from "./glob.ts";
