#include "app/arguments.h"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "app/options.h"
#include "core/base/words.h"
#include "core/import/import.h"
#include "core/io/field.h"
#include "core/io/files.h"
#include "core/scenefile/scene_file.h"

namespace understudy {
namespace {

struct CommandSpec {
  Command command;
  std::string_view name;
  std::string_view usage;
  std::string_view help;
};

constexpr CommandSpec kCommands[] = {
    {Command::Window, "", "[FILE]", "open the window, on a scene, take or motion if given"},
    {Command::Perform, "perform", "[SCENE.json] -o OUT", "plan and simulate a script or a prompt"},
    {Command::Refine, "refine", "SCENE.json -o OUT", "take longer, and pass through the scene's keys"},
    {Command::Redo, "redo", "TAKE --from S --to S -o OUT", "perform that range again, and keep the rest"},
    {Command::Track, "track", "MOTION -o OUT", "have the simulated actor perform an animation"},
    {Command::Convert, "convert", "MOTION -o OUT", "retarget an animation and write it, with no physics"},
    {Command::Gaits, "gaits", "-o OUT", "make a locomotion set for a game, in the style of --prompt"},
    {Command::Inspect, "inspect", "FILE", "list a file's animations and how its bones are matched"},
    {Command::Teach, "teach", "MOTION --as TEXT", "learn a clip, or each clip in a folder under its file's name"},
    {Command::Actions, "actions", "[TEXT]", "list the actions that it knows, or those nearest to TEXT"},
    {Command::Read, "read", "[SCENE.json]", "show how --prompt, or each line of the standard input, is read"},
    {Command::Parameters, "parameters", "", "list what --set can set, as a Markdown table"},
};

constexpr OptionSpec kOptions[] = {
    {"--output", "OUT", kExporting, "or -o; repeatable: .bvh .glb .fbx .vrma .npz .take .png .mp4",
     [](auto& a, auto& text) { a.outputs.emplace_back(text); }},
    {"--report", "FILE.json", kExporting, "write steps, falls, assist and the props' paths",
     [](auto& a, auto& text) { a.report = text; }},
    {"--prompt", "TEXT", kScripted | only(Command::Redo) | only(Command::Gaits) | only(Command::Read),
     "what to do, after the scene's script if there is one", [](auto& a, auto& text) { a.prompt = text; }},
    {"--seconds", "S", kScripted | only(Command::Redo), "how long a prompt with no goal is acted (6)",
     [](auto& a, auto& text) { a.seconds = number_within(text, 0.01F, kLongestSeconds); }},
    {"--walk", "M/S", only(Command::Gaits), "speed of the forward walk (that of the style)",
     [](auto& a, auto& text) { a.walk = number_within(text, 0.3F, 2.2F); }},
    {"--run", "M/S", only(Command::Gaits), "speed of the forward run (that of the style)",
     [](auto& a, auto& text) { a.run = number_within(text, 1.5F, 6); }},
    {"--seed", "N", kCasting | only(Command::Gaits), "another seed gives another performance (0)",
     [](auto& a, auto& text) { a.parameters.assign(a.assignments.emplace_back("planner.seed=" + text)); }},
    {"--set", "KEY=VALUE", kCasting, "set a parameter; repeatable",
     [](auto& a, auto& text) { a.parameters.assign(a.assignments.emplace_back(text)); }},
    {"--no-physics", "", kWriting, "leave out the simulation", [](auto& a, auto&) { a.physics = false; }},
    {"--character", "FILE", kCasting | only(Command::Gaits), "a rigged humanoid in place of the default body",
     [](auto& a, auto& text) { a.character = text; }},
    {"--character-bones", "MAP.json", kExporting, "correct the match of the character's bones",
     [](auto& a, auto& text) { a.character_bones = text; }},
    {"--animation", "NAME", only(Command::Teach) | kImporting | only(Command::Redo),
     "which of a file's animations or takes: a name or a number", [](auto& a, auto& text) { a.animation = text; }},
    {"--bones", "MAP.json", only(Command::Teach) | kImporting | only(Command::Inspect),
     "correct the match of the motion's bones", [](auto& a, auto& text) { a.motion_bones = text; }},
    {"--ground", "", only(Command::Teach) | kImporting, "take out a capture's drift in height, and keep its jumps",
     [](auto& a, auto&) { a.ground = true; }},
    {"--as", "TEXT", only(Command::Teach), "the name to ask for it by; repeatable",
     [](auto& a, auto& text) { a.names.emplace_back(trimmed(text)); }},
    {"--library", "DIR",
     kCasting | only(Command::Gaits) | only(Command::Teach) | only(Command::Actions) | only(Command::Read),
     "where taught actions are kept", [](auto& a, auto& text) { a.library = text; }},
    {"--from", "S", only(Command::Teach) | kWriting, "drop what comes before this time",
     [](auto& a, auto& text) { a.from = number_within(text, 0, 1e6F); }},
    {"--to", "S", only(Command::Teach) | kWriting, "drop what comes after this time",
     [](auto& a, auto& text) { a.to = number_within(text, 0, 1e6F); }},
};

constexpr OptionSpec kGeneralOptions[] = {
    {"--strict", "", kExporting, "exit 1 if there was a notice", [](auto& a, auto&) { a.strict = true; }},
    {"--quiet", "", kEvery, "or -q; log errors only", [](auto& a, auto&) { a.quiet = true; }},
    {"--verbose", "", kEvery, "or -v; log each step and how long things took",
     [](auto& a, auto&) { a.verbose = true; }},
    {"--help", "", kEvery, "or -h; show this, or after a command only what applies to it",
     [](auto& a, auto&) { a.command = Command::Help; }},
    {"--version", "", kEvery, "show the version", [](auto& a, auto&) { a.command = Command::Version; }},
};

/// In the order in which they are applied.
const std::vector<OptionSpec>& all_options() {
  static const std::vector<OptionSpec> options = [] {
    std::vector<OptionSpec> all;
    for (const std::span<const OptionSpec> table : {{kOptions}, export_options(), shot_options(), {kGeneralOptions}}) {
      all.insert(all.end(), table.begin(), table.end());
    }
    return all;
  }();
  return options;
}

struct GivenOption {
  const OptionSpec* spec;
  std::string value;
};

const OptionSpec& option_named(std::string_view name) {
  std::vector<std::string_view> names;
  for (const OptionSpec& spec : all_options()) {
    const bool has_letter = spec.help.starts_with("or -");
    if (name == spec.name || (has_letter && name == spec.help.substr(3, 2))) return spec;
    names.push_back(spec.name);
  }
  const std::string hint = offer(name, names);
  throw InputError("unknown option " + in_quotes(name) + hint.substr(0, hint.find(';')) + "; see understudy --help");
}

void split_words(std::span<const std::string> words, std::vector<std::string>& plain,
                 std::vector<GivenOption>& options) {
  bool options_ended = false;
  for (std::size_t i = 0; i < words.size(); ++i) {
    const std::string& word = words[i];
    if (options_ended || word.size() < 2 || word[0] != '-') {
      plain.push_back(word);
    } else if (word == "--") {
      options_ended = true;
    } else {
      const std::size_t equals = word.find('=');
      const OptionSpec& spec = option_named(word.substr(0, equals));
      const bool joined = equals != std::string::npos;
      if (spec.value.empty() && joined) throw InputError(fmt::format("{} takes no value", spec.name));
      std::string value = joined ? word.substr(equals + 1) : "";
      if (!spec.value.empty() && !joined && i + 1 < words.size()) value = words[++i];
      if (!spec.value.empty() && trimmed(value).empty())
        throw InputError(fmt::format("{} needs {}", spec.name, spec.value));
      options.push_back({&spec, value});
    }
  }
}

const CommandSpec& take_command(std::vector<std::string>& plain) {
  if (plain.empty()) return kCommands[0];
  std::vector<std::string_view> names;
  for (const CommandSpec& spec : std::span(kCommands).subspan(1)) {
    names.push_back(spec.name);
    if (spec.name != plain.front()) continue;
    plain.erase(plain.begin());
    return spec;
  }
  std::error_code ignored;
  if (plain.front().find_first_of("./") == std::string::npos && !std::filesystem::exists(plain.front(), ignored)) {
    throw InputError("unknown command " + in_quotes(plain.front()) + offer(plain.front(), names));
  }
  return kCommands[0];
}

void check_complete(const Arguments& arguments, const CommandSpec& command) {
  const CommandSet self = only(command.command);
  const auto refuse = [&command](std::string_view what) {
    throw InputError(fmt::format("{0} needs {1}: understudy {0} {2}", command.name, what, command.usage));
  };
  if (arguments.input.empty()) {
    if ((self & kScripted) != 0 && !arguments.prompt) refuse("a scene file or --prompt");
    if ((self & (kImporting | only(Command::Inspect) | only(Command::Redo) | only(Command::Teach))) != 0)
      refuse("a file to read");
  }
  if ((self & kExporting) != 0 && arguments.outputs.empty() && (arguments.report.empty() || (self & kWriting) == 0))
    refuse("an output");
  if (!arguments.character_bones.empty() && arguments.character.empty()) refuse("--character for --character-bones");
  if (arguments.from && arguments.to && *arguments.to < *arguments.from) throw InputError("--to lies before --from");
}

}  // namespace

Arguments parse_arguments(std::span<const std::string> words) {
  std::vector<std::string> plain;
  std::vector<GivenOption> options;
  split_words(words, plain, options);
  const CommandSpec& command = take_command(plain);
  Arguments arguments;
  arguments.command = arguments.topic = command.command;
  std::ranges::stable_sort(options, {}, &GivenOption::spec);
  for (const auto& [spec, value] : options) {
    if ((spec->commands & only(command.command)) == 0) {
      throw InputError(fmt::format("{} does not apply to {}; see understudy --help", spec->name,
                                   command.name.empty() ? "the window" : command.name));
    }
    try {
      spec->apply(arguments, value);
    } catch (const InputError& error) {
      throw InputError(fmt::format("{}: {}", spec->name, error.what()));
    }
  }
  if (arguments.command != command.command) return arguments;
  if (command.command == Command::Actions) {
    for (const std::string& word : std::exchange(plain, {}))
      arguments.prompt = arguments.prompt ? *arguments.prompt + ' ' + word : word;
  }
  if (command.command == Command::Convert && plain.size() > 1) {
    arguments.more_inputs.assign(plain.begin() + 1, plain.end());
    plain.resize(1);
  }
  const std::size_t most = command.usage.empty() || command.command == Command::Gaits ? 0 : 1;
  if (plain.size() > most) {
    throw InputError("unexpected argument " + in_quotes(plain[most]) +
                     "; put a prompt or a name with spaces in quotes");
  }
  if (!plain.empty()) arguments.input = plain.front();
  check_complete(arguments, command);
  return arguments;
}

ImportOptions import_options(const Arguments& arguments) {
  return {arguments.animation, arguments.motion_bones.empty() ? BoneNames() : read_bone_names(arguments.motion_bones),
          arguments.ground, arguments.clip.format.actor};
}

std::string help_text(Command topic) {
  const CommandSet shown = topic == Command::Window ? kEvery : only(topic);
  std::string text = "Direct a physically simulated actor, and export what it does.\n\n";
  for (const CommandSpec& spec : kCommands) {
    if ((only(spec.command) & shown) == 0) continue;
    text += fmt::format("  understudy {:<34}{}\n", trimmed(fmt::format("{} {}", spec.name, spec.usage)), spec.help);
  }
  text += "\nOptions:\n";
  for (const OptionSpec& spec : all_options()) {
    if ((spec.commands & shown) == 0) continue;
    text += fmt::format("  {:<28}{}\n", fmt::format("{} {}", spec.name, spec.value), spec.help);
  }
  return text +
         "\nExit status: 0 done; 1 a step failed or a file was skipped, and the outputs were still written; 2 bad "
         "usage or input.\n";
}

}  // namespace understudy
