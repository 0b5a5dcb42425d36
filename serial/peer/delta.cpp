#include "serial/peer/delta.hpp"

#include <zstd.h>

#include "core/base/errors.hpp"

namespace cuisine::serial {
namespace {

std::size_t checked(std::size_t result) {
  if (ZSTD_isError(result) != 0) throw InputError(ZSTD_getErrorName(result));
  return result;
}

}  // namespace

Delta::Delta()
    : packer_(ZSTD_createCCtx(), ZSTD_freeCCtx), unpacker_(ZSTD_createDCtx(), ZSTD_freeDCtx) {
  if (!packer_ || !unpacker_) throw std::bad_alloc();
  checked(ZSTD_CCtx_setParameter(packer_.get(), ZSTD_c_checksumFlag, 1));
  // The quick levels give up on the earlier text too soon.
  checked(ZSTD_CCtx_setParameter(packer_.get(), ZSTD_c_compressionLevel, 7));
}

std::string Delta::pack(std::string_view text, std::string_view earlier) {
  std::string bytes(ZSTD_compressBound(text.size()), 0);
  checked(ZSTD_CCtx_refPrefix(packer_.get(), earlier.data(), earlier.size()));
  bytes.resize(
      checked(ZSTD_compress2(packer_.get(), bytes.data(), bytes.size(), text.data(), text.size())));
  return bytes;
}

std::string Delta::unpack(std::string_view bytes, std::string_view earlier, std::size_t most) {
  // The codes for a size that is unknown or damaged are larger than any limit.
  const auto size = ZSTD_getFrameContentSize(bytes.data(), bytes.size());
  if (size > most) throw InputError("too long");
  std::string text(size, 0);
  checked(ZSTD_DCtx_reset(unpacker_.get(), ZSTD_reset_session_only));
  checked(ZSTD_DCtx_refPrefix(unpacker_.get(), earlier.data(), earlier.size()));
  text.resize(checked(
      ZSTD_decompressDCtx(unpacker_.get(), text.data(), text.size(), bytes.data(), bytes.size())));
  return text;
}

}  // namespace cuisine::serial
