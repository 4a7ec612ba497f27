#pragma once

#include <coroutine>
#include <exception>
#include <utility>

namespace understudy {

/// A piece of behaviour that spans frames, written as a coroutine. `co_await kNextFrame` waits for a frame, and
/// `co_await other_routine(...)` runs another to its end. Exceptions pass up as they do through calls.
class [[nodiscard]] Routine {
 public:
  struct promise_type {
    Routine* awaited = nullptr;
    std::exception_ptr error;

    Routine get_return_object() { return Routine(std::coroutine_handle<promise_type>::from_promise(*this)); }
    std::suspend_always initial_suspend() noexcept { return {}; }
    std::suspend_always final_suspend() noexcept { return {}; }
    void return_void() {}
    void unhandled_exception() { error = std::current_exception(); }
  };

  Routine() = default;
  Routine(Routine&& other) noexcept : handle_(std::exchange(other.handle_, {})) {}
  Routine& operator=(Routine&& other) noexcept {
    std::swap(handle_, other.handle_);
    return *this;
  }
  Routine(const Routine&) = delete;
  Routine& operator=(const Routine&) = delete;
  ~Routine() {
    if (handle_) handle_.destroy();
  }

  [[nodiscard]] bool started() const { return static_cast<bool>(handle_); }

  /// Runs until the next wait. Gives false once it has ended, and throws what it threw.
  bool advance() {
    if (run()) return true;
    await_resume();
    return false;
  }

  bool await_ready() { return !run(); }
  void await_suspend(std::coroutine_handle<promise_type> caller) { caller.promise().awaited = this; }
  void await_resume() const {
    if (handle_.promise().error) std::rethrow_exception(handle_.promise().error);
  }

 private:
  explicit Routine(std::coroutine_handle<promise_type> handle) : handle_(handle) {}

  bool run() {
    Routine*& awaited = handle_.promise().awaited;
    if (awaited != nullptr && awaited->run()) return true;
    awaited = nullptr;
    if (!handle_.done()) handle_.resume();
    return !handle_.done();
  }

  std::coroutine_handle<promise_type> handle_;
};

inline constexpr std::suspend_always kNextFrame;

}  // namespace understudy
