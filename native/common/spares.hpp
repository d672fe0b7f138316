// A pool of objects that are costly to make, such as a thread's caches. They are kept between
// calls, and lent to whichever thread needs one.
#pragma once

#include <memory>
#include <mutex>
#include <vector>

template <class T>
class Spares {
 public:
  // Calls work(an object that no other thread has), which `arguments` construct if none is idle.
  // If the work throws, the object is dropped.
  template <class Work, class... Arguments>
  void lend(Work work, Arguments&&... arguments) {
    std::unique_lock<std::mutex> lock(lock_);
    std::unique_ptr<T> object;
    if (!idle_.empty()) object = std::move(idle_.back()), idle_.pop_back();
    lock.unlock();
    if (!object) object = std::make_unique<T>(arguments...);
    work(*object);
    lock.lock();
    idle_.push_back(std::move(object));
  }

 private:
  std::mutex lock_;
  std::vector<std::unique_ptr<T>> idle_;
};
