// For the calls that return a report.
#pragma once

#include "calls/call.hpp"
#include "report.hpp"

namespace rimini::core {

template <class Fill>
Status create_report(rimini_report** out, const Fill& fill) noexcept {
    return api_call([&] {
        *not_null(out, "out") = nullptr;
        auto report = std::make_unique<rimini_report>();
        fill(*report);
        report->seal();
        *out = report.release();
    });
}

}  // namespace rimini::core
