#include "console/field/secret.hpp"

#include <fmt/core.h>
#include <unistd.h>

#include <random>

#include "console/locations.hpp"
#include "core/base/errors.hpp"
#include "core/base/text.hpp"
#include "core/base/text_file.hpp"

namespace cuisine {
namespace {

namespace fs = std::filesystem;

constexpr std::size_t shortest_secret = 16;

/// Two engines may start at once, so the file appears whole or not at all.
void make_if_missing(const fs::path& file) {
  std::error_code ignored;
  if (fs::exists(file, ignored)) return;
  fs::create_directories(file.parent_path(), ignored);
  std::string draft = file.string() + ".XXXXXX";
  const int descriptor = mkstemp(draft.data());
  if (descriptor < 0) throw InputError(file.string() + ": cannot be made; give --peer-secret");
  std::random_device random;
  const std::string text =
      fmt::format("{:08x}{:08x}{:08x}{:08x}\n", random(), random(), random(), random());
  if (write(descriptor, text.data(), text.size()) == std::ssize(text))
    fs::create_hard_link(draft, file, ignored);
  close(descriptor);
  fs::remove(draft, ignored);
}

}  // namespace

std::string peer_secret(const serial::LinkSettings& peer, const std::optional<std::string>& file) {
  if (!file && peer.port) return {};
  if (!file && !peer.on_loopback())
    throw InputError(
        peer.text +
        ": a peer beyond loopback needs --peer-secret FILE, the same on both computers");
  const fs::path path = file ? fs::path(*file) : default_state_folder("peer.secret");
  if (!file) make_if_missing(path);
  std::string secret(trim(read_text_file(path)));
  if (secret.size() < shortest_secret)
    throw InputError(
        fmt::format("{}: a secret has at least {} characters", path.string(), shortest_secret));
  if ((fs::status(path).permissions() & fs::perms::others_all) != fs::perms::none)
    throw InputError(path.string() + ": other users can open it; chmod 600 it");
  return secret;
}

}  // namespace cuisine
