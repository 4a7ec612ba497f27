#include "app/gaits_command.h"

#include "core/base/error.h"

namespace understudy {

bool make_gaits(const Arguments& /*arguments*/) { throw InputError("this build makes no locomotion sets"); }

}  // namespace understudy
