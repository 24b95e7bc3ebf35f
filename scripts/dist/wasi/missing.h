// What CaDiCaL names and WASI lacks. It needs them for compressed files, alarms and statistics, which prop does not use.
#pragma once
#include <stdio.h>
#include <sys/resource.h>
#include <unistd.h>

#define popen(...) ((FILE *)0)
#define pclose(...) (-1)
#define pipe prop_fail
#define fork prop_fail
#define dup2 prop_fail
#define execv prop_fail
#define alarm prop_fail
#define ru_maxrss ru_stime.tv_sec

template <typename... Arguments> static inline int prop_fail(Arguments...) { return -1; }
