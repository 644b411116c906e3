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

// Runs plain loops, compiled a second time for AVX2. All that they call is inlined, so it should be little.
#ifdef __x86_64__
template <class Loops>
__attribute__((target("avx2,popcnt"), flatten)) auto run_with_avx2(Loops& loops) {
  return loops();
}
#endif
template <class Loops>
auto vectorised(Loops loops) {
#ifdef __x86_64__
  if (kInstructions != Instructions::kPortable) return run_with_avx2(loops);
#endif
  return loops();
}

}  // namespace toric
