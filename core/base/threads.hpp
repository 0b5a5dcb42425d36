#pragma once

#include <csignal>
#include <thread>
#include <utility>

namespace cuisine {

/// Signals are for the program's main thread, so any other starts with all of them blocked. That
/// also turns a file size limit and a broken pipe from fatal signals into errors.
template <class Work>
std::jthread start_thread(Work work) {
  sigset_t all;
  sigset_t previous;
  sigfillset(&all);
  pthread_sigmask(SIG_BLOCK, &all, &previous);
  std::jthread thread(std::move(work));
  pthread_sigmask(SIG_SETMASK, &previous, nullptr);
  return thread;
}

}  // namespace cuisine
