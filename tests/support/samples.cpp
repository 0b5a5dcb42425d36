#include "tests/support/samples.hpp"

#include <fmt/core.h>

#include <stdexcept>

#include "core/base/text_file.hpp"
#include "tests/support/paths.hpp"

namespace cuisine::test {

std::string edited(const std::string& source_file, const Edits& edits) {
  std::string text = read_text_file(source_path(source_file));
  for (const auto& [original, changed] : edits) {
    const std::size_t place = text.find(original);
    if (place == std::string::npos)
      throw std::logic_error(fmt::format("{} has no {}", source_file, original));
    text.replace(place, original.size(), changed);
  }
  return text;
}

std::string edited_annex(const Edits& edits) {
  return edited("tests/plants/annex/plant.json", edits);
}

std::string extended_annex(const std::string& members) {
  return edited_annex({{R"("products")", members + R"("products")"}});
}

std::string repeated(const std::string& form, int count, const std::string& separator) {
  std::string text;
  for (int i = 0; i < count; ++i) {
    if (i > 0) text += separator;
    text += fmt::format(fmt::runtime(form), i);
  }
  return text;
}

}  // namespace cuisine::test
