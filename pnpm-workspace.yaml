packages:
  - apps/*
  - packages/*

# Their binaries arrive as optional dependencies; their install scripts are not needed.
ignoredBuiltDependencies:
  - esbuild
  - koffi
updateNotifier: false
