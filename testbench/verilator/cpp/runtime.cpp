// The Verilated runtime, changed so that a design can neither end the process nor write to its
// standard output. A halt is an exception, which the shim catches.

#include <cstdarg>
#include <cstdlib>
#include <stdexcept>
#include <string>
#include <utility>

// $fdisplay and $system reach standard output without passing through VL_PRINTF.
#undef stdout
#define stdout stderr
#define system(command) system((std::string{"exec >&2; "} + (command)).c_str())

#include "verilated.cpp"
#include "verilated_threads.cpp"

namespace twindimm {
namespace {

// What the failing assertion, $error or $fatal has just printed.
thread_local std::string error_report;

// Reports start as in "[12] %Error: bank.sv:40: Assertion failed in ...".
bool is_error_report(const std::string& text) {
    const bool has_severity = text.find("] %Error: ") != std::string::npos
                              || text.find("] %Fatal: ") != std::string::npos;
    return has_severity && text.find(": Assertion failed in ") != std::string::npos;
}

// The report without its time and place, or `otherwise` if there is none.
std::string take_error_report(const char* otherwise) {
    const std::string report = std::exchange(error_report, {});
    if (report.empty()) return otherwise;
    const size_t start = report.find("Assertion failed in ");
    return report.substr(start, report.find_last_not_of('\n') + 1 - start);
}

[[noreturn]] void halt(const char* file, int line, const std::string& reason) {
    if (!file || !*file) throw std::runtime_error{reason};
    throw std::runtime_error{std::string{file} + ":" + std::to_string(line) + ": " + reason};
}

}  // namespace

void print(const char* format, ...) {
    va_list arguments;
    va_start(arguments, format);
    std::string text(std::vsnprintf(nullptr, 0, format, arguments), '\0');
    va_end(arguments);
    va_start(arguments, format);
    std::vsnprintf(text.data(), text.size() + 1, format, arguments);
    va_end(arguments);

    if (is_error_report(text)) {
        error_report = text;
    } else {
        std::fputs(text.c_str(), stderr);
    }
}

}  // namespace twindimm

void vl_finish(const char* file, int line, const char*) {
    twindimm::halt(file, line, "the design called $finish");
}

void vl_stop(const char* file, int line, const char*) {
    twindimm::halt(file, line, twindimm::take_error_report("the design called $stop"));
}

void vl_fatal(const char* file, int line, const char*, const char* message) {
    twindimm::halt(file, line, message);
}
