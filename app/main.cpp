#include <spdlog/sinks/stdout_sinks.h>
#include <spdlog/spdlog.h>

#include <algorithm>

#include "app/arguments.h"
#include "app/commands.h"
#include "app/gaits_command.h"
#include "app/listings.h"
#include "app/readings.h"
#include "app/teaching.h"
#include "core/base/system.h"
#ifdef UNDERSTUDY_HAS_WINDOW
#include "ui/launch.h"
#endif

namespace understudy {
namespace {

enum ExitStatus { kDone = 0, kStepFailed = 1, kRefused = 2 };

int print(const std::string& text) {
  if (std::fputs(text.c_str(), stdout) < 0 || std::fflush(stdout) != 0)
    throw InputError("cannot write to standard output");
  return kDone;
}

int open_window([[maybe_unused]] char** argv, [[maybe_unused]] const Arguments& arguments) {
#ifdef UNDERSTUDY_HAS_WINDOW
  return run_window(1, argv, {arguments.input, arguments.character, arguments.parameters, arguments.library});
#else
  throw InputError("this build has no window; see understudy --help for its commands");
#endif
}

int run_command(int argc, char** argv) {
  const Arguments arguments = parse_arguments(std::vector<std::string>(argv + 1, argv + argc));
  if (arguments.verbose) spdlog::set_level(spdlog::level::debug);
  if (arguments.quiet) spdlog::set_level(spdlog::level::err);
  switch (arguments.command) {
    case Command::Window:
      return open_window(argv, arguments);
    case Command::Help:
      return print(help_text(arguments.topic));
    case Command::Version:
      return print("Understudy " UNDERSTUDY_VERSION "\n");
    case Command::Parameters:
      return print(parameter_table());
    case Command::Inspect:
      return print(inspection(arguments));
    case Command::Actions:
      return print(action_list(arguments));
    case Command::Read:
      return print(readings(arguments));
    case Command::Gaits:
      return make_gaits(arguments) ? kDone : kStepFailed;
    case Command::Teach:
      return teach_motions(arguments) ? kDone : kStepFailed;
    default:
      return make_take(arguments) ? kDone : kStepFailed;
  }
}

int refuse(std::string message) {
  std::ranges::replace(message, '\n', ' ');
  spdlog::error("{}", message);
  return kRefused;
}

}  // namespace
}  // namespace understudy

int main(int argc, char** argv) {
  understudy::survive_file_quota();
  understudy::clear_leftovers_on_signals();
  try {
    spdlog::set_default_logger(spdlog::stderr_logger_mt("understudy"));
    spdlog::set_pattern("%n: %l: %v");
    return understudy::run_command(argc, argv);
  } catch (const std::bad_alloc&) {
    return understudy::refuse("out of memory");
  } catch (const std::exception& error) {
    return understudy::refuse(error.what());
  }
}
