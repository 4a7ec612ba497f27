#include "core/import/gltf_data.h"

#include <meshoptimizer.h>

#include <algorithm>
#include <charconv>

#include "core/base/words.h"
#include "core/figure/picture.h"
#include "core/import/import.h"
#include "core/io/bytes.h"
#include "core/io/files.h"

namespace understudy {
namespace {

constexpr std::string_view kMeshopt = "EXT_meshopt_compression";
constexpr std::size_t kMostGltfNumbers = 600'000'000;  // In all, since one accessor can be named many times.
constexpr std::size_t kLongestAccessor = 20'000'000;

std::string from_base64(std::string_view text) {
  constexpr std::string_view kDigits = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
  std::array<int, 256> values;
  values.fill(-1);
  for (int i = 0; i < std::ssize(kDigits); ++i) values[static_cast<unsigned char>(kDigits[i])] = i;
  std::string bytes;
  unsigned bits = 0;
  int count = 0;
  for (const unsigned char digit : text) {
    if (values[digit] < 0) continue;
    bits = bits << 6U | values[digit];
    if ((count += 6) >= 8) bytes += static_cast<char>(bits >> (count -= 8));
  }
  return bytes;
}

std::string bytes_at(const std::string& uri, const std::filesystem::path& folder) {
  if (uri.starts_with("data:")) return from_base64(std::string_view(uri).substr(uri.find(',') + 1));
  std::string name;
  for (std::size_t i = 0; i < uri.size(); ++i) {
    unsigned char code = 0;
    const bool escaped =
        uri[i] == '%' && i + 2 < uri.size() && std::from_chars(&uri[i + 1], &uri[i + 3], code, 16).ptr == &uri[i + 3];
    name += escaped ? static_cast<char>(code) : uri[i] == '\\' ? '/' : uri[i];
    if (escaped) i += 2;
  }
  return read_bytes(folder / name, kLargestModelFile);
}

std::string_view part_of(std::string_view bytes, std::size_t offset, std::size_t length) {
  if (offset + length > bytes.size()) throw InputError("damaged or cut short: data lies past the end of its buffer");
  return bytes.substr(offset, length);
}

/// The library asserts what it is given, so everything is checked first.
std::string decompressed(GltfValue how, std::string_view packed) {
  const std::size_t count = how["count"].whole();
  const std::size_t stride = how["byteStride"].whole();
  const std::string mode = how["mode"].text();
  const std::string filter = how["filter"] ? how["filter"].text() : "NONE";
  const bool vertices = mode == "ATTRIBUTES" && stride > 0 && stride <= 256 && stride % 4 == 0;
  const bool indices = (stride == 2 || stride == 4) && (mode == "INDICES" || (mode == "TRIANGLES" && count % 3 == 0));
  const bool filters =
      filter == "NONE" || (vertices && (filter == "EXPONENTIAL" || (filter == "OCTAHEDRAL" && stride <= 8) ||
                                        (filter == "QUATERNION" && stride == 8)));
  // No stream packs more than 64 to 1.
  const bool sized = count * stride <= std::min(kLargestModelFile, 128 * packed.size());
  if (!(vertices || indices) || !filters || !sized) throw InputError("damaged: a compressed view is wrongly described");
  std::string plain(count * stride, '\0');
  auto* decode = meshopt_decodeVertexBuffer;
  if (mode == "INDICES") decode = meshopt_decodeIndexSequence;
  if (mode == "TRIANGLES") decode = meshopt_decodeIndexBuffer;
  if (decode(plain.data(), count, stride, reinterpret_cast<const unsigned char*>(packed.data()), packed.size()) != 0) {
    throw InputError("damaged: a compressed view cannot be decoded");
  }
  if (filter == "OCTAHEDRAL") meshopt_decodeFilterOct(plain.data(), count, stride);
  if (filter == "QUATERNION") meshopt_decodeFilterQuat(plain.data(), count, stride);
  if (filter == "EXPONENTIAL") meshopt_decodeFilterExp(plain.data(), count, stride);
  return plain;
}

/// One of glTF's types of number.
struct Component {
  std::size_t code;
  bool normalised;

  [[nodiscard]] std::size_t size() const {
    if (code < 5120 || code > 5126 || code == 5124) throw InputError("damaged: an accessor's componentType is unknown");
    return code <= 5121 ? 1 : code <= 5123 ? 2 : 4;
  }

  template <typename Whole>
  [[nodiscard]] float scaled(std::string_view bytes, std::size_t offset) const {
    const auto value = static_cast<float>(number_at<Whole>(bytes, offset));
    return normalised ? std::max(value / static_cast<float>(std::numeric_limits<Whole>::max()), -1.F) : value;
  }

  [[nodiscard]] float at(std::string_view bytes, std::size_t offset) const {
    if (code == 5126) return number_at<float>(bytes, offset);
    if (code == 5125) return scaled<std::uint32_t>(bytes, offset);
    if (code >= 5122) return code == 5122 ? scaled<std::int16_t>(bytes, offset) : scaled<std::uint16_t>(bytes, offset);
    return code == 5120 ? scaled<std::int8_t>(bytes, offset) : scaled<std::uint8_t>(bytes, offset);
  }
};

}  // namespace

std::optional<GltfData> GltfData::parse(std::string_view bytes, const std::filesystem::path& folder) {
  constexpr std::size_t kHeader = 20;  // With the first chunk's.
  std::string_view chunk;
  if (bytes.starts_with("glTF")) {
    if (number_at<std::uint32_t>(part_of(bytes, 0, kHeader), 4) == 1) return std::nullopt;
    const std::size_t end = kHeader + number_at<std::uint32_t>(bytes, 12);
    if (end + 8 <= bytes.size()) chunk = part_of(bytes, end + 8, number_at<std::uint32_t>(bytes, end));
    bytes = part_of(bytes, kHeader, end - kHeader);
    bytes = bytes.substr(0, bytes.find('\0'));
  }
  GltfData data;
  data.json = parse_json(bytes, "damaged, cut short or not a model", kDeepestGltfNesting);
  if (data["asset"]["version"].text().starts_with('1')) return std::nullopt;
  if (!data["asset"]) throw InputError("not a glTF file: it has no \"asset\"");
  for (const Json& name : data["extensionsRequired"].items()) {
    if (name.text == "KHR_draco_mesh_compression") return std::nullopt;
    if (name.text == "KHR_meshopt_compression") {
      throw InputError("KHR_meshopt_compression cannot be read; save it with EXT_meshopt_compression, or with none");
    }
  }
  data.gather_views(chunk, folder);
  data.gather_images(folder);
  for (const char* key : {"extensionsUsed", "extensionsRequired"}) {
    std::erase_if(member_of(data.json, key, Json::list()).items,
                  [](const Json& name) { return name.text == kMeshopt; });
    if (data[key].items().empty()) erase_member(data.json, key);
  }
  erase_member(data.json, "buffers");
  return data;
}

void GltfData::place(Json& view, std::string_view bytes) {
  if (binary.size() + bytes.size() > 2 * kLargestModelFile)
    throw InputError("holds more than the limit of 1 GB of data");
  for (const char* key : {"buffer", "byteOffset", "byteLength"}) erase_member(view, key);
  member_of(view, "buffer", 0);
  member_of(view, "byteOffset", binary.size());
  member_of(view, "byteLength", bytes.size());
  binary += bytes;
  pad_to(binary, 4);
}

void GltfData::gather_views(std::string_view chunk, const std::filesystem::path& folder) {
  member_of(json, "bufferViews", Json::list());
  const GltfValue buffers = (*this)["buffers"];
  std::vector<std::optional<std::string>> loaded(buffers.items().size());
  for (Json& entry : member_of(json, "bufferViews").items) {
    const GltfValue packing = GltfValue(entry)["extensions"][kMeshopt];
    const GltfValue where = packing ? packing : entry;
    const int buffer = where["buffer"].index_below(loaded.size());
    const GltfValue uri = buffers.at(where["buffer"])["uri"];
    if (uri && !loaded[buffer]) loaded[buffer] = bytes_at(uri.text(), folder);
    const std::string_view bytes = part_of(uri ? std::string_view(*loaded[buffer]) : chunk, where["byteOffset"].whole(),
                                           where["byteLength"].whole());
    if (packing) {
      place(entry, decompressed(packing, bytes));
      erase_member(entry, "extensions");
    } else {
      place(entry, bytes);
    }
  }
}

void GltfData::gather_images(const std::filesystem::path& folder) {
  if (!(*this)["images"]) return;
  for (Json& image : member_of(json, "images").items) {
    const std::string uri = GltfValue(image)["uri"].text();
    if (uri.empty()) continue;
    Picture picture;
    try {
      picture.bytes = bytes_at(uri, folder);
    } catch (const InputError&) {
      notices.push_back("the image " + in_quotes(uri) + " was not found");
      continue;
    }
    // Only what is plainly an image is taken in, since it will be written out again.
    const bool webp = picture.bytes.starts_with("RIFF") && picture.bytes.find("WEBP") == 8;
    if (picture.ending().empty() && !webp && !picture.bytes.starts_with("\xABKTX 20")) {
      notices.push_back("the image " + in_quotes(uri) + " is in no format that glTF allows");
      continue;
    }
    Json entry = Json::object();
    place(entry, picture.bytes);
    for (const char* key : {"uri", "bufferView", "mimeType"}) erase_member(image, key);
    image.set("bufferView", member_of(json, "bufferViews").push(std::move(entry)));
    image.set("mimeType", picture.ending() == ".png"   ? "image/png"
                          : picture.ending() == ".jpg" ? "image/jpeg"
                          : webp                       ? "image/webp"
                                                       : "image/ktx2");
    if (!uri.starts_with("data:")) member_of(image, "name", std::filesystem::path(uri).stem().string());
  }
}

std::string_view GltfData::view(GltfValue index) const {
  const GltfValue entry = (*this)["bufferViews"].at(index);
  return part_of(binary, entry["byteOffset"].whole(), entry["byteLength"].whole());
}

std::vector<float> GltfData::numbers(GltfValue index, std::size_t width) {
  if (!index) return {};
  const GltfValue accessor = (*this)["accessors"].at(index);
  const std::string type = accessor["type"].text();
  const std::size_t own_width = type == "MAT4" ? 16 : type == "VEC4" ? 4 : type == "VEC3" ? 3 : type == "VEC2" ? 2 : 1;
  if (own_width < width) throw InputError("damaged: an accessor of type " + in_quotes(type) + " has too few numbers");
  const Component component{accessor["componentType"].whole(), accessor["normalized"].real() != 0};
  const std::size_t size = component.size();
  const std::size_t count = accessor["count"].whole();
  if (count > kLongestAccessor || (numbers_read_ += count * width) > kMostGltfNumbers) {
    throw InputError("has more than the limit of " +
                     std::to_string(count > kLongestAccessor ? kLongestAccessor : kMostGltfNumbers) + " numbers");
  }
  const auto data_of = [this](GltfValue holder, std::size_t length) {
    return part_of(view(holder["bufferView"]), holder["byteOffset"].whole(), length);
  };
  std::string_view dense;
  std::size_t stride = own_width * size;
  if (accessor["bufferView"] && count > 0) {
    stride = std::max(stride, (*this)["bufferViews"].at(accessor["bufferView"])["byteStride"].whole());
    dense = data_of(accessor, (count - 1) * stride + own_width * size);
  }
  std::vector<float> values(count * width);
  const auto copy = [&](std::size_t element, std::string_view bytes, std::size_t offset) {
    for (std::size_t i = 0; i < width; ++i) values[element * width + i] = component.at(bytes, offset + i * size);
  };
  for (std::size_t element = 0; !dense.empty() && element < count; ++element) copy(element, dense, element * stride);
  if (const GltfValue sparse = accessor["sparse"]) {
    const Component numbering{sparse["indices"]["componentType"].whole(), false};
    const std::size_t changes = sparse["count"].whole();
    const std::string_view places = data_of(sparse["indices"], changes * numbering.size());
    const std::string_view changed = data_of(sparse["values"], changes * own_width * size);
    for (std::size_t i = 0; i < changes; ++i) {
      const double element = numbering.at(places, i * numbering.size());
      if (!(element >= 0 && element < static_cast<double>(count)))
        throw InputError("damaged: a sparse index is out of range");
      copy(static_cast<std::size_t>(element), changed, i * own_width * size);
    }
  }
  // Exporters leave such numbers in normals and UVs, so those who read pairs and triples check for themselves.
  if (width != 2 && width != 3 && !std::ranges::all_of(values, [](float value) { return std::isfinite(value); })) {
    throw InputError("damaged: a number is not finite");
  }
  return values;
}

}  // namespace understudy
