#include "core/import/fbx_sampling.h"

#include <fmt/format.h>
#include <fmt/ranges.h>
#include <zlib.h>

#include <algorithm>
#include <array>
#include <charconv>

#include "core/import/fbx_curve.h"
#include "core/io/bytes.h"

namespace understudy {
namespace {

using namespace std::string_view_literals;

constexpr double kMostAddedKeys = 20e6;
constexpr std::string_view kBinaryFbx = "Kaydara FBX Binary";
constexpr std::array<std::pair<std::string_view, std::vector<double> FbxCurve::*>, 5> kCurveArrays = {
    {{"KeyTime", &FbxCurve::ticks},
     {"KeyValueFloat", &FbxCurve::values},
     {"KeyAttrFlags", &FbxCurve::flags},
     {"KeyAttrDataFloat", &FbxCurve::tangents},
     {"KeyAttrRefCount", &FbxCurve::runs}}};

/// The rate that the file's animator worked at, or 30.
double declared_rate(std::string_view fbx) {
  constexpr std::array<double, 18> kRates = {30,         120, 100, 60, 50,         48, 30, 30, 30 / 1.001,
                                             30 / 1.001, 25,  24,  30, 24 / 1.001, 30, 96, 72, 60 / 1.001};
  constexpr std::string_view kBinaryMode = "TimeModeS\4\0\0\0enumS\0\0\0\0S\0\0\0\0I"sv;
  std::size_t mode = 0;
  if (fbx.starts_with(kBinaryFbx)) {
    const std::size_t at = fbx.find(kBinaryMode);
    if (at != std::string_view::npos && at + kBinaryMode.size() + 4 <= fbx.size())
      mode = number_at<std::uint32_t>(fbx, at + kBinaryMode.size());
  } else if (const std::size_t at = fbx.find("\"TimeMode\""); at != std::string_view::npos) {
    std::string_view line = fbx.substr(at, fbx.find_first_of("\r\n", at) - at);
    line.remove_prefix(std::min(line.find_first_of("0123456789"), line.size()));
    std::from_chars(line.data(), line.data() + line.size(), mode);
  }
  return kRates[mode < kRates.size() ? mode : 0];
}

/// Copies the tree of records, each of which states where in the file it ends.
class BinaryFbxSampler {
 public:
  explicit BinaryFbxSampler(std::string_view fbx) : in_(fbx), fps_(declared_rate(fbx)) {}

  std::optional<std::string> sampled() {
    constexpr std::size_t kHeader = 27;
    constexpr std::uint32_t kWideVersion = 7500;
    if (in_.size() < kHeader) return std::nullopt;
    word_ = number_at<std::uint32_t>(in_, kHeader - 4) >= kWideVersion ? 8 : 4;
    std::vector<Record> top = records(kHeader, in_.size());
    out_ = in_.substr(0, kHeader);
    for (const Record& record : top) copy(record, 0);
    if (top.empty() || allowance_ == kMostAddedKeys) return std::nullopt;
    return std::move(out_.append(in_.substr(top.back().end)));
  }

 private:
  struct Record {
    std::size_t start;
    std::string_view name;
    std::string_view values;
    std::size_t children;
    std::size_t end;
  };

  [[nodiscard]] std::size_t word_at(std::size_t at) const {
    return word_ == 8 ? number_at<std::uint64_t>(in_, at) : number_at<std::uint32_t>(in_, at);
  }

  /// Up to the empty record that ends a list, or to the first that is damaged.
  [[nodiscard]] std::vector<Record> records(std::size_t at, std::size_t limit) const {
    std::vector<Record> found;
    for (; at + 3 * word_ < limit; at = found.back().end) {
      const std::size_t end = word_at(at);
      const std::size_t name = at + 3 * word_ + 1;
      const std::size_t values = name + number_at<std::uint8_t>(in_, name - 1);
      const std::size_t size = word_at(at + 2 * word_);
      if (end > limit || values > end || size > end - values) break;
      found.push_back({at, in_.substr(name, values - name), in_.substr(values, size), values + size, end});
    }
    return found;
  }

  /// Floats are given by their bits if `bits` is set. Empty if it is no array.
  std::vector<double> array_of(std::string_view values, bool bits) {
    constexpr std::size_t kArrayHeader = 13;
    if (values.size() < kArrayHeader || "dfil"sv.find(values[0]) == std::string_view::npos) return {};
    const char type = values[0];
    const std::size_t width = type == 'd' || type == 'l' ? 8 : 4;
    const std::size_t count = number_at<std::uint32_t>(values, 1);
    std::string_view data = values.substr(kArrayHeader);
    std::string unpacked;
    if (number_at<std::uint32_t>(values, 5) != 0) {
      if (count > static_cast<std::size_t>(kMostAddedKeys) || count * width > 1032 * data.size()) return {};
      uLongf size = count * width;
      unpacked.resize(size);
      if (uncompress(reinterpret_cast<Bytef*>(unpacked.data()), &size, reinterpret_cast<const Bytef*>(data.data()),
                     data.size()) != Z_OK)
        return {};
      data = unpacked;
    }
    std::vector<double> numbers(data.size() < count * width ? 0 : count);
    for (std::size_t i = 0; i < numbers.size(); ++i) {
      numbers[i] = type == 'd'           ? number_at<double>(data, 8 * i)
                   : type == 'l'         ? static_cast<double>(number_at<std::int64_t>(data, 8 * i))
                   : type == 'i' || bits ? number_at<std::int32_t>(data, 4 * i)
                                         : double{number_at<float>(data, 4 * i)};
    }
    return numbers;
  }

  void set_word(std::size_t at, std::uint64_t number) { std::memcpy(&out_[at], &number, word_); }

  template <typename Number>
  void add_array(std::string_view name, char type, const std::vector<double>& numbers) {
    const std::size_t start = out_.size();
    out_.append(3 * word_, '\0').append(1, static_cast<char>(name.size())).append(name);
    const std::size_t values = out_.size();
    put(out_, type, size32(numbers.size()), std::uint32_t{0}, size32(numbers.size() * sizeof(Number)));
    for (const double number : numbers) put(out_, static_cast<Number>(number));
    set_word(start, out_.size());
    set_word(start + word_, 1);
    set_word(start + 2 * word_, out_.size() - values);
  }

  void copy(const Record& record, int depth) {
    constexpr int kDeepest = 32;
    const std::size_t start = out_.size();
    out_ += in_.substr(record.start, record.children - record.start);
    const std::vector<Record> children = records(record.children, depth < kDeepest ? record.end : 0);
    FbxCurve curve;
    for (const Record& child : record.name == "AnimationCurve" ? children : std::vector<Record>()) {
      for (const auto& [name, array] : kCurveArrays) {
        if (child.name == name) curve.*array = array_of(child.values, array == &FbxCurve::tangents);
      }
    }
    if (fill_frames(curve, fps_, allowance_)) {
      add_array<std::int64_t>("KeyTime", 'l', curve.ticks);
      add_array<float>("KeyValueFloat", 'f', curve.values);
    } else {
      for (const Record& child : children) copy(child, depth + 1);
    }
    const std::size_t rest = children.empty() ? record.children : children.back().end;
    out_ += in_.substr(rest, record.end - rest);
    set_word(start, out_.size());
  }

  std::string_view in_;
  double fps_;
  double allowance_ = kMostAddedKeys;
  std::size_t word_ = 4;  ///< Bytes of an offset.
  std::string out_;
};

/// The numbers of `name: *3 { a: 1,2,3 }`. Text files write the tangents' floats as their bits, or else with a point.
std::vector<double> text_array(std::string_view body, std::string_view name, bool bits) {
  const std::size_t start = body.find("a:", body.find('{', body.find(std::string(name) + ':')));
  if (start == std::string_view::npos) return {};
  const std::string_view list = body.substr(start + 2, body.find('}', start) - start - 2);
  std::vector<double> numbers;
  for (std::size_t at = 0; (at = list.find_first_not_of(", \t\r\n", at)) != std::string_view::npos;) {
    double number = 0;
    const auto [end, error] = std::from_chars(&list[at], list.data() + list.size(), number);
    if (error != std::errc() || !(std::abs(number) < 1e30)) return {};
    const bool real = std::string_view(&list[at], end).find_first_of(".eE") != std::string_view::npos;
    numbers.push_back(bits && real ? std::bit_cast<std::int32_t>(static_cast<float>(number)) : number);
    at = end - list.data();
  }
  return numbers;
}

std::optional<std::string> text_sampled(std::string_view fbx) {
  const double fps = declared_rate(fbx);
  double allowance = kMostAddedKeys;
  std::string out;
  std::size_t copied = 0;
  for (std::size_t end = 0, open = 0;
       (open = fbx.find('{', fbx.find("AnimationCurve:", end))) != std::string_view::npos;) {
    end = open;
    for (int depth = 1; depth > 0; depth += fbx[end] == '{' ? 1 : -1) {
      if ((end = fbx.find_first_of("{}", end + 1)) == std::string_view::npos) return std::nullopt;
    }
    FbxCurve curve;
    for (const auto& [name, array] : kCurveArrays)
      curve.*array = text_array(fbx.substr(open, end - open), name, array == &FbxCurve::tangents);
    if (!fill_frames(curve, fps, allowance)) continue;
    out += fbx.substr(copied, open + 1 - copied);
    out += fmt::format("\nKeyTime: *{0} {{\na: {1:.0f}\n}}\nKeyValueFloat: *{0} {{\na: {2:.6f}\n}}\n",
                       curve.ticks.size(), fmt::join(curve.ticks, ","), fmt::join(curve.values, ","));
    copied = end;
  }
  if (copied == 0) return std::nullopt;
  return std::move(out.append(fbx.substr(copied)));
}

}  // namespace

std::optional<std::string> with_curves_sampled(std::string_view fbx) {
  return fbx.starts_with(kBinaryFbx) ? BinaryFbxSampler(fbx).sampled() : text_sampled(fbx);
}

}  // namespace understudy
