// What a rimini_problem holds: a user's cost or a built-in one, and perhaps the ranks that share it.
#pragma once

#include "geometry/manifold.hpp"
#include "problem/builtin.hpp"
#include "problem/user_source.hpp"

namespace rimini::core {

class Workspace;

class Problem {
public:
    // For the length of a call that evaluates. Many may hold one.
    class Use {
    public:
        explicit Use(const Problem& problem);
        ~Use() { --problem_.users_; }
        Use(const Use&) = delete;
        Use& operator=(const Use&) = delete;

    private:
        const Problem& problem_;
    };

    Problem(std::shared_ptr<const Manifold> manifold, const UserCost& cost);
    Problem(std::shared_ptr<const Manifold> manifold, std::string_view spec);
    ~Problem();

    void set_data(const char* name, const rimini_data& data);
    void set_collectives(const rimini_collectives& collectives);
    // `what` names the setting, which a built-in problem refuses.
    template <class Edit>
    void edit_cost(const char* what, const Edit& edit) {
        if (builtin_) fail(RIMINI_ERROR_UNSUPPORTED, "the built-in problem ", spec(), " does not take ", what);
        const Change change(*this);
        edit(cost_);
    }

    // Opening can be costly, so the workspace that was given back last is handed out again.
    [[nodiscard]] std::unique_ptr<Workspace> take_workspace() const;
    void give_back(std::unique_ptr<Workspace> workspace) const noexcept;

    [[nodiscard]] const Manifold& manifold() const { return *manifold_; }
    [[nodiscard]] const Builtin* builtin() const { return builtin_ ? &*builtin_ : nullptr; }
    [[nodiscard]] const UserCost& user_cost() const { return cost_; }
    [[nodiscard]] bool is_reverse() const { return cost_.objective.by_request; }
    [[nodiscard]] const rimini_collectives* collectives() const { return collectives_ ? &*collectives_ : nullptr; }
    [[nodiscard]] std::string spec() const { return builtin_ ? builtin_->spec() : "a user's cost"; }
    // Grows with every change, and tells that a workspace is out of date.
    [[nodiscard]] std::uint64_t version() const { return version_; }

    // A shard's data is refused on its rank alone, and the others must hear of it when the run begins.
    void note_refusal(const char* name, Status status);
    void require_no_refusal() const;

private:
    class Change {
    public:
        explicit Change(Problem& problem);
        ~Change() { problem_.users_ = 0; }
        Change(const Change&) = delete;
        Change& operator=(const Change&) = delete;

    private:
        Problem& problem_;
    };

    struct Refusal {
        std::string name;
        Status status;
        std::string message;
    };

    void release_collectives() noexcept;

    std::shared_ptr<const Manifold> manifold_;
    UserCost cost_;
    std::optional<Builtin> builtin_;
    std::optional<rimini_collectives> collectives_;
    std::vector<Refusal> refusals_;
    std::atomic<std::uint64_t> version_ = 0;
    mutable std::atomic<int> users_ = 0;  // -1 during a change
    mutable std::atomic<Workspace*> spare_ = nullptr;
};

}  // namespace rimini::core
