#include "core/import/gltf_value.h"

#include <algorithm>
#include <cmath>

#include "core/base/error.h"
#include "core/base/words.h"

namespace understudy {
namespace {

[[noreturn]] void refuse_value(const Json* json, const std::string& wanted) {
  if (json == nullptr) throw InputError("damaged: " + wanted + " is missing");
  throw InputError("damaged: " + (json->key.empty() ? "an item" : in_quotes(json->key)) + " must be " + wanted);
}

}  // namespace

GltfValue GltfValue::operator[](std::string_view key) const {
  const auto found = std::ranges::find(items(), key, &Json::key);
  return found == items().end() || found->kind == Json::Kind::Null ? GltfValue() : GltfValue(*found);
}

std::span<const Json> GltfValue::items() const { return json_ == nullptr ? std::span<const Json>() : json_->items; }

int GltfValue::index_below(std::size_t count) const {
  if (whole(count) >= count) refuse_value(json_, "an index below " + std::to_string(count));
  return static_cast<int>(whole());
}

std::size_t GltfValue::whole(std::size_t fallback) const {
  constexpr double kLargest = 2e9;
  if (json_ == nullptr) return fallback;
  const double value = json_->number;
  if (json_->kind != Json::Kind::Number || value < 0 || value > kLargest || value != std::floor(value)) {
    refuse_value(json_, "a whole number");
  }
  return static_cast<std::size_t>(value);
}

float GltfValue::real(float fallback) const {
  constexpr double kLargest = 1e30;
  if (json_ == nullptr) return fallback;
  const bool numeric = json_->kind == Json::Kind::Number || json_->kind == Json::Kind::Switch;
  if (!numeric || !(std::abs(json_->number) < kLargest)) refuse_value(json_, "a number");
  return static_cast<float>(json_->number);
}

Json& member_of(Json& object, std::string_view key, Json fresh) {
  if (object.kind != Json::Kind::Object) refuse_value(&object, "an object");
  const auto found = std::ranges::find(object.items, key, &Json::key);
  if (found != object.items.end()) return *found;
  object.set(key, std::move(fresh));
  return object.items.back();
}

void erase_member(Json& object, std::string_view key) {
  std::erase_if(object.items, [key](const Json& item) { return item.key == key; });
}

}  // namespace understudy
