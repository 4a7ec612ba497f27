#include <set>

#include "core/base/parameters.h"
#include "core/base/progress.h"
#include "core/base/random.h"
#include "core/base/words.h"
#include "tests/refusal.h"

namespace understudy {
namespace {

TEST(Parameters, EveryDeclarationIsCompleteAndItsDefaultInRange) {
  std::set<std::string_view> keys;
  for (const ParameterSpec& spec : parameter_specs()) {
    SCOPED_TRACE(spec.key);
    EXPECT_TRUE(keys.insert(spec.key).second);
    EXPECT_NE(spec.key.find('.'), std::string_view::npos);
    EXPECT_FALSE(spec.label.empty() || spec.help.empty());
    Parameters parameters;
    EXPECT_EQ(parameters.get(spec.key), spec.fallback);
    for (const double value : {spec.minimum, spec.fallback, spec.maximum}) {
      parameters.set(spec.key, value);
      EXPECT_EQ(parameters.get(spec.key), value);
    }
    for (const double value : {spec.minimum - 1, spec.maximum + 1, std::nan("")}) {
      EXPECT_TRUE(is_refused([&] { parameters.set(spec.key, value); }, {spec.key}));
    }
  }
}

TEST(Parameters, AssignmentsMayHaveBlanksAndCapitals) {
  Parameters parameters;
  parameters.assign(" Planner.Guidance = 2.25 ");
  parameters.assign("planner.closed_loop=OFF");
  EXPECT_EQ(parameters.real("planner.guidance"), 2.25F);
  EXPECT_FALSE(parameters.on("planner.closed_loop"));
}

TEST(Parameters, AssistIsAutomaticUnlessGivenANumber) {
  Parameters parameters;
  EXPECT_TRUE(parameters.automatic("tracker.assist"));
  parameters.assign("tracker.assist=0");
  EXPECT_FALSE(parameters.automatic("tracker.assist"));
  EXPECT_TRUE(is_refused([&] { parameters.assign("tracker.assist=-100"); }, {"auto or a number from 0 to 1"}));
  EXPECT_TRUE(is_refused([&] { parameters.assign("tracker.strength=auto"); }, {"needs a number"}));
  for (const ParameterSpec& spec : parameter_specs()) {
    parameters.assign(std::string(spec.key) + "=" + spec.text(spec.fallback));
  }
  EXPECT_TRUE(parameters == Parameters());
}

TEST(Parameters, BadAssignmentsNameTheCauseAndChangeNothing) {
  Parameters parameters;
  EXPECT_TRUE(is_refused([&] { parameters.assign("planner.guidance"); }, {"KEY=VALUE"}));
  EXPECT_TRUE(is_refused([&] { parameters.assign("planner.guide=2"); }, {"planner.guide\"", "tracker.assist"}));
  EXPECT_TRUE(is_refused([&] { parameters.assign("planner.guidance=2,5"); }, {"needs a number", "2,5"}));
  EXPECT_TRUE(is_refused([&] { parameters.assign("planner.steps=2.5"); }, {"whole number"}));
  EXPECT_TRUE(parameters == Parameters());
}

TEST(Random, GivesSplitMixsPublishedNumbers) {
  Random random(0);
  EXPECT_EQ(random.next(), 0xe220a8397b1dcdafULL);
  EXPECT_EQ(random.next(), 0x6e789e6aa1b965f4ULL);
}

TEST(Random, NormalNumbersHaveTheNormalMoments) {
  constexpr int kDraws = 100000;
  Random random(1);
  for (const auto& [power, moment] : {std::pair{1, 0}, {2, 1}, {4, 3}}) {
    double sum = 0;
    for (int i = 0; i < kDraws; ++i) sum += std::pow(random.normal(), power);
    EXPECT_NEAR(sum / kDraws, moment, 0.01 * power * power);
  }
}

TEST(Words, OtherScriptsPassThroughUnchanged) {
  EXPECT_EQ(lowercase("SOFA Ж椅"), "sofa Ж椅");
  EXPECT_EQ(trimmed("\t 椅 子\r\n"), "椅 子");
  EXPECT_EQ(trimmed(" \n"), "");
}

TEST(Words, AQuotationIsOneLineOfWholeCharacters) {
  EXPECT_EQ(in_quotes("a\nb\x1b"), "\"a b \"");
  std::string long_text;
  for (int i = 0; i < 100; ++i) long_text += "椅";
  const std::string quoted = in_quotes(long_text);
  EXPECT_LT(quoted.size(), 100U);
  EXPECT_TRUE(quoted.ends_with("椅...\""));
}

TEST(Progress, AListenerCanCancel) {
  const Progress until_half = [](float share) { return share < 0.5F; };
  EXPECT_NO_THROW(report_progress({}, 1));
  EXPECT_NO_THROW(report_progress(until_half, 0.4F));
  EXPECT_THROW(report_progress(until_half, 0.6F), Cancelled);
}

}  // namespace
}  // namespace understudy
