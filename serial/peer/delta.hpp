#pragma once

#include <memory>
#include <string>
#include <string_view>

struct ZSTD_CCtx_s;
struct ZSTD_DCtx_s;

namespace cuisine::serial {

/// Compresses a text against the one before it. One report is much like the last, so tens of
/// kilobytes become a few hundred bytes.
class Delta {
 public:
  Delta();

  /// `earlier` may be empty.
  std::string pack(std::string_view text, std::string_view earlier);
  /// Throws InputError if the bytes were not packed against `earlier`, or hold more than `most`.
  std::string unpack(std::string_view bytes, std::string_view earlier, std::size_t most);

 private:
  std::unique_ptr<ZSTD_CCtx_s, std::size_t (*)(ZSTD_CCtx_s*)> packer_;
  std::unique_ptr<ZSTD_DCtx_s, std::size_t (*)(ZSTD_DCtx_s*)> unpacker_;
};

}  // namespace cuisine::serial
