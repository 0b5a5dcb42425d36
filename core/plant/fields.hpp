#pragma once

#include <initializer_list>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "core/base/catalog.hpp"
#include "core/base/text.hpp"
#include "core/plant/document.hpp"

namespace cuisine {

/// Refuses `name`, which is none of the `known` names of a `noun`.
[[noreturn]] void refuse_name(const Node& place, const char* noun, const std::string& name,
                              std::vector<std::string> known);
/// Refuses a text that is none of the `known` words.
[[noreturn]] void refuse_choice(const Node& given, std::vector<std::string> known);

/// The entry of `catalog` called `name`. An error points at `place`.
template <class T>
Id<T> resolve(const Catalog<T>& catalog, const std::string& name, const Node& place) {
  const Id<T> id = catalog.find(name);
  if (!id) refuse_name(place, T::noun, name, catalog.names());
  return id;
}

template <class T>
Id<T> resolve(const Catalog<T>& catalog, const Node& name) {
  return resolve(catalog, name.as_text(), name);
}

/// Reads the members of one JSON object and remembers which were asked for, so that `finish` can
/// refuse a misspelt one. Any object may carry a "note".
class Fields {
 public:
  explicit Fields(const Node& object);

  const Node& node() const { return object_; }
  const Node* optional(std::string_view key);
  const Node& required(std::string_view key);

  double number(std::string_view key, double least, double most);
  double number_or(std::string_view key, double fallback, double least, double most);
  std::string text_or(std::string_view key, const std::string& fallback);
  bool flag_or(std::string_view key, bool fallback);

  template <class T>
  Id<T> reference(std::string_view key, const Catalog<T>& catalog) {
    return resolve(catalog, required(key));
  }

  template <class T>
  Id<T> optional_reference(std::string_view key, const Catalog<T>& catalog) {
    const Node* name = optional(key);
    return name != nullptr ? resolve(catalog, *name) : Id<T>{};
  }

  template <class Value>
  Value choice(std::string_view key, std::initializer_list<std::pair<const char*, Value>> options) {
    const Node& given = required(key);
    std::vector<std::string> names;
    for (const auto& [name, value] : options) {
      if (given.as_text() == name) return value;
      names.emplace_back(name);
    }
    refuse_choice(given, std::move(names));
  }

  void finish() const;

 private:
  const Node& object_;
  std::vector<std::string> asked_{"note"};
};

}  // namespace cuisine
