// Which vector instructions may be used. It is decided at run time, so one build serves every machine.
#pragma once

#include <cstdlib>
#include <cstring>

namespace toric {

enum class Instructions { kPortable, kAvx2, kAvx512 };

// SAGE_TORIC_SHORT_INSTRUCTIONS=portable or avx2 sets a limit, for comparing the paths.
inline Instructions find_instructions() {
#ifdef __x86_64__
  const char* limit = std::getenv("SAGE_TORIC_SHORT_INSTRUCTIONS");
  auto is_limit = [&](const char* name) { return limit && !std::strcmp(limit, name); };
  __builtin_cpu_init();
  if (!__builtin_cpu_supports("avx2") || is_limit("portable")) return Instructions::kPortable;
  return !__builtin_cpu_supports("avx512f") || is_limit("avx2") ? Instructions::kAvx2 : Instructions::kAvx512;
#else
  return Instructions::kPortable;
#endif
}

inline const Instructions kInstructions = find_instructions();

}  // namespace toric
