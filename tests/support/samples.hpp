#pragma once

#include <string>
#include <utility>
#include <vector>

// Text for tests to feed to a reader.
namespace cuisine::test {

using Edits = std::vector<std::pair<std::string, std::string>>;

/// A file of the source tree, with the first of each text replaced. Throws if one is not there.
std::string edited(const std::string& source_file, const Edits& edits);
std::string edited_annex(const Edits& edits);
/// With more members in its top object. They end with a comma.
std::string extended_annex(const std::string& members);

/// "{}" in the form stands for 0, 1, 2 and so on.
std::string repeated(const std::string& form, int count, const std::string& separator = "");

}  // namespace cuisine::test
