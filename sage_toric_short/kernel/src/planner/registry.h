// The engines, and the kinds of question, by their names.
#pragma once

#include <map>
#include <stdexcept>
#include <string>

namespace toric {

// A static `Registry<Entry> enrolled({"name", ...});` in any file adds an entry.
template <class Entry>
struct Registry {
  explicit Registry(Entry entry) { all().emplace(entry.name, entry); }

  static std::map<std::string, Entry>& all() {
    static std::map<std::string, Entry> entries;
    return entries;
  }
  static const Entry& named(const std::string& name) {
    auto place = all().find(name);
    if (place == all().end()) throw std::invalid_argument("unknown name: " + name);
    return place->second;
  }
};

}  // namespace toric
