// Tables that are built once for each width of vector, by the first thread that needs them.
#pragma once

#include <memory>
#include <mutex>

class TableCache {
 public:
  template <class Tables, class Build>
  const Tables& get(int lanes, Build build) {
    const std::lock_guard<std::mutex> lock(lock_);
    std::shared_ptr<void>& cached = tables_[lanes / 4];
    if (!cached) cached = std::make_shared<Tables>(build());
    return *static_cast<const Tables*>(cached.get());
  }

 private:
  std::mutex lock_;
  std::shared_ptr<void> tables_[3];
};
