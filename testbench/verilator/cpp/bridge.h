// Included before every C++ file of a design. It takes over the Verilated runtime's printing, and
// its ways of ending the process.
#pragma once

#include <cstdio>

#define VL_USER_FINISH
#define VL_USER_STOP
#define VL_USER_FATAL
#define VL_TIME_CONTEXT
#define VL_PRINTF twindimm::print

namespace twindimm {

// Prints to standard error, but holds back an error report for the halt that follows it.
void print(const char* format, ...);

}  // namespace twindimm
