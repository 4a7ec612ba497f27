#include <algorithm>
#include <mutex>

#include "app/python/native/arrays.h"
#include "app/python/native/bindings.h"
#include "core/base/error.h"
#include "core/base/words.h"
#include "core/io/field.h"
#include "core/io/text.h"
#include "core/scene/step_form.h"

namespace understudy {
namespace {

namespace py = pybind11;

using Triple = std::array<float, 3>;
using Couple = std::array<float, 2>;

Joint joint_called(const std::string& name) {
  if (const std::optional<Joint> joint = find_joint(name)) return *joint;
  std::vector<std::string_view> names(kJointCount);
  for (int joint = 0; joint < kJointCount; ++joint) names[joint] = joint_name(joint);
  throw InputError("unknown joint " + in_quotes(name) + offer(name, names));
}

/// What a click on a prop asks for.
Deed deed_of_click(const Prop& prop) {
  if (has_back(prop)) return deeds::Sit{prop.name};
  if (prop.type == PropType::Bed) return deeds::Lie{prop.name};
  if (suits(Verb::Strike, prop)) return deeds::Strike{prop.name};
  if (suits(Verb::PickUp, prop)) return deeds::PickUp{prop.name};
  return deeds::Go{.prop = prop.name};
}

/// A stage and its take, for any Python thread. Its members are called without the GIL.
class GuardedStage {
 public:
  GuardedStage(const SharedModels& shared, const Scene& scene, const Parameters& parameters, bool physics, bool record)
      : stage_(shared.models, scene, parameters, physics), props_(scene.props), record_(record) {
    take_.scene = scene;
    take_.parameters = parameters;
    take_.others.resize(scene.others.size());
  }

  template <typename Job>
  auto with_stage(const Job& job) {
    const std::scoped_lock lock(mutex_);
    return job(stage_);
  }

  Moment step() {
    const std::scoped_lock lock(mutex_);
    Moment moment = stage_.step();
    if (record_) append(take_, moment);
    props_.resize(moment.props.size());
    std::ranges::transform(moment.props, props_.begin(), &PlacedProp::prop);
    return moment;
  }

  void set_props(const Scene& scene) {
    const std::scoped_lock lock(mutex_);
    stage_.set_props(props_ = scene.props);
  }

  void click_prop(const std::string& name, const std::optional<Triple>& to) {
    const std::scoped_lock lock(mutex_);
    const auto prop = std::ranges::find(props_, name, &Prop::name);
    if (prop == props_.end()) {
      std::vector<std::string_view> names(props_.size());
      std::ranges::transform(props_, names.begin(), [](const Prop& other) { return std::string_view(other.name); });
      throw InputError("unknown prop " + in_quotes(name) + offer(name, names));
    }
    if (to && !suits(Verb::Carry, *prop)) throw InputError(in_quotes(name) + " is no box, and cannot be carried");
    stage_.set_queue({Step(to ? deeds::Carry{name, Vec3(to->data())} : deed_of_click(*prop))});
  }

  Take take() {
    const std::scoped_lock lock(mutex_);
    if (!record_) throw InputError("this stage does not record");
    return take_;
  }

 private:
  std::mutex mutex_;
  Stage stage_;
  std::vector<Prop> props_;
  bool record_;
  Take take_;
};

py::tuple body_row(const Pose& pose, const FrameFacts& facts) {
  return py::make_tuple(joint_position_array({&pose, 1}), joint_rotation_array({&pose, 1}), facts.contacts,
                        Floats(3, facts.assist_force.data()), facts.fallen);
}

py::tuple next_frame(GuardedStage& guarded) {
  Moment moment;
  std::vector<std::string> notices;
  {
    const py::gil_scoped_release released;
    moment = guarded.step();
    notices = as_python_texts(guarded.with_stage([](Stage& stage) { return stage.take_notices(); }));
  }
  py::dict props;
  for (const PlacedProp& placed : moment.props) {
    Floats row(kTransformWidth);
    write_transform(placed.transform, row.mutable_data());
    props[py::str(valid_utf8(placed.prop.name))] = row;
  }
  py::list bodies;
  bodies.append(body_row(moment.pose, moment.facts));
  for (const PartMoment& other : moment.others) bodies.append(body_row(other.pose, other.facts));
  return py::make_tuple(bodies, props, notices);
}

/// Binds a function of a stage as a method that holds the lock and not the GIL.
template <typename Result, typename... Values>
void def_guarded(py::class_<GuardedStage>& type, const char* name, Result (*function)(Stage&, Values...)) {
  type.def(
      name,
      [function](GuardedStage& guarded, Values... values) {
        return guarded.with_stage([&](Stage& stage) { return function(stage, values...); });
      },
      WithoutGil());
}

// clang-format off
void bind_orders(py::class_<GuardedStage>& type) {
  def_guarded(type, "say", +[](Stage& stage, const std::string& sentence, std::optional<float> seconds) {
    stage.say(sentence, seconds);
    return as_python_texts(stage.take_notices());
  });
  def_guarded(type, "go_to", +[](Stage& stage, Couple point) { stage.go_to(Vec2(point.data())); });
  def_guarded(type, "steer", +[](Stage& stage, Couple direction) { stage.steer(Vec2(direction.data())); });
  def_guarded(type, "push", +[](Stage& stage, Triple impulse, const std::string& joint) {
    stage.push(Vec3(impulse.data()), joint_called(joint));
  });
  def_guarded(type, "select", +[](Stage& stage, int actor) { stage.select(actor); });
  def_guarded(type, "reset", +[](Stage& stage) { stage.reset_actor(); });
  def_guarded(type, "busy", +[](Stage& stage) { return stage.busy(); });
}
// clang-format on

}  // namespace

void bind_stage(py::module_& module) {
  py::class_<GuardedStage> type(module, "Stage");
  type.def(py::init([](const SharedModels& shared, const Scene& scene, const Parameters& parameters, bool physics,
                       bool record) {
        const py::gil_scoped_release released;
        return std::make_unique<GuardedStage>(shared, scene, parameters, physics, record);
      }))
      .def("step", next_frame)
      .def("set_props", &GuardedStage::set_props, WithoutGil())
      .def("click_prop", &GuardedStage::click_prop, WithoutGil())
      .def("take", &GuardedStage::take, WithoutGil());
  bind_orders(type);
}

}  // namespace understudy
