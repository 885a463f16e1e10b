packages:
  - packages/*

# Every dependency works as it is unpacked.
ignoredBuiltDependencies:
  - esbuild
# A git install runs npm first, and pnpm must take that node_modules over without asking.
confirmModulesPurge: false
# Each package's tests build the tools first, and use every core.
workspaceConcurrency: 1
