#pragma once

#include <span>

#include "core/io/json.h"

namespace understudy {

/// Reads a part of a glTF document, in which nearly everything is optional. What is missing is false, empty or the
/// fallback; what is there and of no use throws InputError.
class GltfValue {
 public:
  GltfValue() = default;
  GltfValue(const Json& json) : json_(&json) {}

  explicit operator bool() const { return json_ != nullptr; }
  [[nodiscard]] GltfValue operator[](std::string_view key) const;
  [[nodiscard]] std::span<const Json> items() const;
  /// The item of a list that `index` names.
  [[nodiscard]] GltfValue at(GltfValue index) const { return items()[index.index_below(items().size())]; }
  [[nodiscard]] int index_below(std::size_t count) const;
  [[nodiscard]] std::size_t whole(std::size_t fallback = 0) const;
  [[nodiscard]] float real(float fallback = 0) const;
  [[nodiscard]] std::string text() const { return json_ != nullptr ? json_->text : ""; }

  /// Fills a vector or a matrix from a list, in the order of its storage.
  template <typename Numbers>
  [[nodiscard]] Numbers numbers(Numbers fallback) const {
    for (std::size_t i = 0; i < std::min<std::size_t>(items().size(), fallback.size()); ++i) {
      fallback.data()[i] = GltfValue(items()[i]).real();
    }
    return fallback;
  }

 private:
  const Json* json_ = nullptr;
};

/// An object's member, to be changed. If it is missing, it is added as `fresh`.
Json& member_of(Json& object, std::string_view key, Json fresh = {});

void erase_member(Json& object, std::string_view key);

inline constexpr int kDeepestGltfNesting = 64;

}  // namespace understudy
