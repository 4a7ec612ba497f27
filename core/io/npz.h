#pragma once

#include <map>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace understudy {

/// One .npy file. `type` and `shape` are spelt as NumPy spells them.
[[nodiscard]] std::string npy_file(std::string_view type, std::string_view shape, std::string_view data,
                                   bool by_columns = false);

/// A NumPy archive of .npy files, by their keys. The same files give the same bytes.
[[nodiscard]] std::string encode_npz_archive(const std::map<std::string, std::string>& files);

struct NumberArray {
  std::vector<std::size_t> shape;
  std::vector<float> values;  ///< The last index runs fastest.
};

/// One .npy file of numbers. Throws InputError, whose message begins with `name`.
[[nodiscard]] NumberArray parse_npy(std::string_view bytes, const std::string& name);

/// The pickle in a .npy file that holds objects. Throws InputError if it is no .npy file.
[[nodiscard]] std::optional<std::string_view> npy_pickle(std::string_view bytes);

/// Those of the keys that an archive has. Throws InputError if it is damaged, or one of them is no array of numbers.
[[nodiscard]] std::map<std::string, NumberArray> read_npz_arrays(std::string_view bytes,
                                                                 const std::vector<std::string>& keys);

}  // namespace understudy
