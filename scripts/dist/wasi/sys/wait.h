// WASI has no child processes.
#pragma once

static inline int waitpid(int, int *, int) { return -1; }
