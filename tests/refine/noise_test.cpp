#include "core/refine/noise.h"

#include "tests/nn/gradient.h"

namespace understudy {
namespace {

TEST(NoiseStrangeness, PassesNoiseAndCatchesASlowDrift) {
  Matrix gradient;
  const Matrix noise = draw_noise(3);
  EXPECT_LT(noise_strangeness(noise, gradient), 1);
  const Matrix drifting = noise.rowwise() + Row(0.5F * random_matrix(1, kFeatureCount, 4));
  EXPECT_GT(noise_strangeness(drifting, gradient), 100);
  EXPECT_TRUE(matches_differences(noise_strangeness, drifting, 0.1F));
}

}  // namespace
}  // namespace understudy
