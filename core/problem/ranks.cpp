#include "problem/ranks.hpp"

#include <boost/crc.hpp>

#include <algorithm>
#include <array>

namespace rimini::core {
namespace {

// Each counts the ranks to which it applies.
enum Header : Index { errors, refusals, callback_stops, user_stops, timeouts, disturbances, header_size };

}  // namespace

void Ranks::reserve(Index length) {
    packet_.reserve(header_size + std::max<Index>(length, count()));
    gathered_.reserve(count());
}

void Ranks::reduce(double* values, Index length) {
    ++rounds;
    bytes += length * Index{sizeof(double)};
    const std::uint32_t errors_before = errors_recorded();
    const Status status = table_.sum(table_.self, values, length);
    if (status == RIMINI_OK) return;
    failed_together = true;
    fail(RIMINI_ERROR_CALLBACK, "the sum over the ranks failed with status ", status, " on rank ", rank(),
         errors_recorded() != errors_before ? text(": ", last_error()) : "");
}

Status Ranks::sum(Status status, double* values, Index length) {
    if (status == RIMINI_ERROR_INTERRUPTED) fail(status);
    if (status < 0) defer(status);
    const Stop wish = alarm != nullptr ? alarm->local() : Stop::none;
    packet_.assign(header_size + length, 0.0);
    packet_[errors] = deferred_ < 0 ? 1 : 0;
    packet_[refusals] = status == RIMINI_CANNOT_EVALUATE ? 1 : 0;
    packet_[callback_stops] = status == RIMINI_STOP ? 1 : 0;
    packet_[user_stops] = wish == Stop::stopped_by_user ? 1 : 0;
    packet_[timeouts] = wish == Stop::time_limit ? 1 : 0;
    packet_[disturbances] = disturbed ? 1 : 0;
    if (status == RIMINI_OK || status == RIMINI_STOP) std::copy_n(values, length, packet_.data() + header_size);
    reduce(packet_.data(), header_size + length);

    if (packet_[errors] > 0) fail_everywhere(std::exchange(deferred_, RIMINI_OK), deferred_message_);
    std::copy_n(packet_.data() + header_size, length, values);
    disturbed = packet_[disturbances] > 0;
    if (alarm != nullptr && packet_[user_stops] + packet_[timeouts] > 0) {
        alarm->agree(packet_[user_stops] > 0 ? Stop::stopped_by_user : Stop::time_limit);
    }
    if (packet_[callback_stops] == 0) return packet_[refusals] > 0 ? RIMINI_CANNOT_EVALUATE : RIMINI_OK;
    if (packet_[refusals] > 0) std::fill_n(values, length, kit::infinity);
    return RIMINI_STOP;
}

void Ranks::defer(Status status) {
    if (deferred_ < 0) return;
    deferred_ = status;
    deferred_message_ = last_error();
}

void Ranks::fail_everywhere(Status status, const std::string& message) {
    const std::vector<double>& statuses = gather(status);
    const auto first = std::find_if(statuses.begin(), statuses.end(), [](double value) { return value < 0; });
    const auto culprit = static_cast<std::int32_t>(first - statuses.begin());
    std::array<double, 512> letters{};
    for (std::size_t i = 0; i < std::min(message.size(), letters.size() - 1); ++i)
        letters[i] = static_cast<unsigned char>(message[i]);
    broadcast(culprit, letters.data(), letters.size());

    std::string sentence;
    for (std::size_t i = 0; letters[i] != 0; ++i) sentence += static_cast<char>(static_cast<unsigned char>(letters[i]));
    failed_together = true;
    fail(static_cast<Status>(*first), "on rank ", culprit, ": ", sentence);
}

void Ranks::broadcast(std::int32_t root, double* values, Index length) {
    if (rank() != root) std::fill_n(values, length, 0.0);
    reduce(values, length);
}

const std::vector<double>& Ranks::gather(double value) {
    gathered_.assign(count(), 0.0);
    gathered_[rank()] = value;
    reduce(gathered_.data(), count());
    return gathered_;
}

void Ranks::require_same(const char* what, const std::string& description) {
    boost::crc_32_type digest;
    digest.process_bytes(description.data(), description.size());
    const std::vector<double>& digests = gather(digest.checksum());
    const auto other = std::find_if(digests.begin(), digests.end(), [&](double d) { return d != digests[rank()]; });
    if (other == digests.end()) return;
    failed_together = true;
    fail(RIMINI_ERROR_ARGUMENT, "the ranks disagree on ", what, ": rank ", rank(), " has ", description, ", and rank ",
         other - digests.begin(), " has something else");
}

}  // namespace rimini::core
