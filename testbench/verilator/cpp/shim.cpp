// The C interface to one Verilated design. src/library.rs is the other side.

#include <cstdint>
#include <cstdlib>
#include <cstring>
#include <exception>
#include <memory>
#include <mutex>
#include <string>

#include <unistd.h>

#include "Vtop.h"

#define EXPORT extern "C" __attribute__((visibility("default")))

namespace {

// Verilator keeps a port of up to 64 bits in an integer, and a wider one in an array of words.
// Its code relies on the bits above the width being zero.
template <int Width, typename Port>
void load(Port& port, const uint32_t* words) {
    constexpr int last = (Width - 1) / 32;
    const uint32_t top_word = words[last] & (UINT32_MAX >> (31 - (Width - 1) % 32));
    if constexpr (Width <= 32) {
        port = top_word;
    } else if constexpr (Width <= 64) {
        port = uint64_t{top_word} << 32 | words[0];
    } else {
        std::memcpy(&port[0], words, last * sizeof *words);
        port[last] = top_word;
    }
}

template <int Width, typename Port>
void store(const Port& port, uint32_t* words) {
    if constexpr (Width <= 32) {
        words[0] = port;
    } else if constexpr (Width <= 64) {
        words[0] = static_cast<uint32_t>(port);
        words[1] = static_cast<uint32_t>(port >> 32);
    } else {
        std::memcpy(words, &port[0], (Width + 31) / 32 * sizeof *words);
    }
}

// Generated for the design: apply_inputs and read_outputs, with one load or store per port.
#include "ports.inc"

struct Simulation {
    VerilatedContext context;
    std::unique_ptr<Vtop> top;
    // Empty while the design runs.
    std::string halt_reason;

    // Runs `step` unless the design has halted, and notes a halt that it causes.
    template <typename Step>
    void attempt(Step step) noexcept {
        if (!halt_reason.empty()) return;
        // Setting the context also writes a variable that all threads share, so look first.
        if (Verilated::threadContextp() != &context) Verilated::threadContextp(&context);
        try {
            step();
        } catch (const std::exception& halt) {
            halt_reason = halt.what();
        }
    }
};

// Making and destroying a context touches the runtime's global state.
std::mutex lifetime_mutex;

// Vtop.h includes this header only in a build with coverage.
#ifdef VERILATOR_VERILATED_COV_H_
void save_coverage(VerilatedContext& context) {
    const char* const folder = std::getenv("TWINDIMM_LINE_COVERAGE");
    if (!folder) return;
    std::string path = std::string{folder} + "/XXXXXX.dat";
    const int file = mkstemps(path.data(), std::strlen(".dat"));
    if (file < 0) return std::perror(path.c_str());
    close(file);
    context.coveragep()->write(path.c_str());
}
#else
void save_coverage(VerilatedContext&) {}
#endif

}  // namespace

EXPORT Simulation* twindimm_create() noexcept {
    const std::lock_guard lock{lifetime_mutex};
    auto* const simulation = new Simulation;
    simulation->attempt([&] {
        // By default a context starts a thread for each core.
        simulation->context.threads(1);
        simulation->top = std::make_unique<Vtop>(&simulation->context, "");
    });
    return simulation;
}

// Returns null, or the reason why the design has halted.
EXPORT const char* twindimm_clock(Simulation* simulation, const uint32_t* inputs,
                                  uint32_t* outputs) noexcept {
    simulation->attempt([&] {
        Vtop& top = *simulation->top;
        apply_inputs(top, inputs);
        top.clk_i = 0;
        top.eval_step();
        top.clk_i = 1;
        top.eval_step();
        read_outputs(top, outputs);
        simulation->context.timeInc(1);
    });
    return simulation->halt_reason.empty() ? nullptr : simulation->halt_reason.c_str();
}

EXPORT void twindimm_destroy(Simulation* simulation) noexcept {
    const std::lock_guard lock{lifetime_mutex};
    // The model's scopes remove themselves from the thread's context.
    Verilated::threadContextp(&simulation->context);
    simulation->attempt([&] { save_coverage(simulation->context); });
    delete simulation;
}
