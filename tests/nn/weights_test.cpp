#include "core/nn/weights.h"

#include <unistd.h>

#include <bit>
#include <fstream>

#include "tests/refusal.h"

namespace understudy {
namespace {

using Words = std::vector<std::uint64_t>;

class WeightsFile : public testing::Test {
 protected:
  void TearDown() override { std::filesystem::remove(path_); }

  /// One f32 tensor, "w", which is [1.5, -2].
  static Words sound_body() {
    const auto magic = std::bit_cast<std::uint64_t>(std::array{'U', 'N', 'D', 'R', 'S', 'T', 'W', '1'});
    return {magic, 1, 1, 0, 1, 2, 'w', std::bit_cast<std::uint64_t>(std::array{1.5F, -2.F})};
  }

  static Words sealed(Words words) {
    std::uint64_t sum = 0;
    for (std::size_t i = 0; i < words.size(); ++i) sum += words[i] * (2 * i + 1);
    words.push_back(sum);
    return words;
  }

  Weights load(const Words& words, std::streamsize bytes_lost = 0) {
    std::ofstream(path_, std::ios::binary)
        .write(reinterpret_cast<const char*>(words.data()), 8 * std::ssize(words) - bytes_lost);
    return Weights::load(path_);
  }

  std::filesystem::path path_ = testing::TempDir() + std::to_string(getpid()) + "-test.weights";
};

TEST_F(WeightsFile, MissingIsRefusedByName) {
  EXPECT_TRUE(is_refused([&] { (void)Weights::load(path_); }, {"test.weights", "missing"}));
}

TEST_F(WeightsFile, CutAnywhereIsRefused) {
  const Words words = sealed(sound_body());
  for (std::streamsize lost = 1; lost <= 8 * std::ssize(words); ++lost) {
    EXPECT_TRUE(is_refused([&] { load(words, lost); }, {"test.weights", "damaged"})) << lost;
  }
}

TEST_F(WeightsFile, AFlippedBitInAnyWordIsRefused) {
  for (std::size_t word = 0; word <= sound_body().size(); ++word) {
    Words words = sealed(sound_body());
    words[word] ^= 1ULL << (7 * word);
    EXPECT_TRUE(is_refused([&] { load(words); }, {"damaged"})) << word;
  }
}

TEST_F(WeightsFile, AbsurdHeadersAreRefusedEvenWithTheRightChecksum) {
  for (std::size_t word = 1; word < 6; ++word) {
    Words words = sound_body();
    words[word] = ~0ULL;
    EXPECT_TRUE(is_refused([&] { load(sealed(words)); }, {"damaged"})) << word;
  }
}

TEST_F(WeightsFile, GivesOnlyTheTensorsThatItHasInTheirOwnShapes) {
  const Weights weights = load(sealed(sound_body()));
  EXPECT_EQ(weights.values("w", {2}), (std::vector{1.5F, -2.F}));
  EXPECT_TRUE(is_refused([&] { (void)weights.values("w", {1, 2}); }, {"wrong shape"}));
  EXPECT_TRUE(is_refused([&] { (void)weights.tensor("other"); }, {"no tensor other"}));
}

}  // namespace
}  // namespace understudy
