// A step between tables that store only the states that are reached.
#include "recursion/table.h"
#include "recursion/threads.h"

namespace toric::recursion {

void sparse_step(const Step& step, const Table& from, Table& to, int threads, Links& links) {
  size_t size = from.size(), width = from.width;
  if (links.arcs.size() < size) links.arcs.resize(size);
  Arc* arcs = links.arcs.data();
  in_parts(threads, [&](int part) {
    size_t begin = part_start(size, part, threads), end = part_start(size, part + 1, threads);
    find_arcs(step, from.keys.data() + begin, end - begin, arcs + begin);
    for (size_t k = begin; k < end; ++k) {
      if (from.is_zero(k)) arcs[k].length = 0;
    }
  });
  std::vector<Bundle>& bundles = links.bundles;
  bundles.resize(threads);
  in_parts(threads, [&](int part) { bundles[part].assign(step, arcs, size, part, threads); });

  std::vector<size_t> starts{0};
  for (const Bundle& bundle : bundles) starts.push_back(starts.back() + bundle.keys.size());
  to.is_dense = false, to.width = from.width;
  to.keys.resize(starts.back());
  to.words.resize(starts.back() * width);
  std::atomic<uint64_t> used_bits{0};
  in_parts(threads, [&](int part) {
    const Bundle& bundle = bundles[part];
    std::copy(bundle.keys.begin(), bundle.keys.end(), to.keys.begin() + starts[part]);
    uint64_t* words = to.words.data() + starts[part] * width;
    size_t length = bundle.keys.size() * width;
    std::fill_n(words, length, 0);
    bool is_run = step.kind == Step::kRun;
    for (auto [source, first] : bundle.links) {
      const uint64_t* count = from.count(source);
      size_t values = arcs[source].length, begin = first * width, end = begin + values * width;
      for (size_t d = 0; d < width; ++d) words[begin + d] += count[d] * (is_run ? 1 : values);
      for (size_t d = 0; is_run && end < length && d < width; ++d) words[end + d] -= count[d];
    }
    for (size_t k = width; is_run && k < length; ++k) words[k] += words[k - width];
    used_bits |= union_of(words, length);
  });
  to.used_bits = used_bits;
}

}  // namespace toric::recursion
