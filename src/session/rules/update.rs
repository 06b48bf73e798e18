//! The session's entry points: its start, its commands, and the events of its jobs.

use crate::session::state::{ImportStep, Step};
use crate::session::{Address, Command, Effect, Event, Example, Job, Lane, Notice, Session, Ticket, Tool};
use crate::store::{Snapshot, StorageError};
use crate::work::Workspace;

impl Session {
    /// Starts a visit at `address`. `tab_id` is unlike that of any other tab, and sorts by age.
    pub fn start(address: Address, tab_id: String, is_on_this_site: fn(&str) -> bool) -> (Self, Vec<Effect>) {
        let mut session = Self { early_commands: Some(Vec::new()), tab_id, ..Self::default() };
        session.linking.is_on_this_site = is_on_this_site;
        session.preview_link(address);
        session.jobs.start(Lane::Start, Job::Start);
        let effects = session.reconcile();
        (session, effects)
    }

    pub fn update(&mut self, command: Command) -> Vec<Effect> {
        match &mut self.early_commands {
            Some(early) => early.push(command),
            None => self.obey(command),
        }
        self.reconcile()
    }

    /// Takes an event of the job with this ticket.
    pub fn receive(&mut self, ticket: Ticket, event: Event) -> Vec<Effect> {
        let Some(running) = self.jobs.of_ticket(ticket) else { return Vec::new() };
        match event {
            Event::Progress(share) => running.share_done = share,
            Event::ReadProgress(progress) if ticket.lane == Lane::Import => self.imports.progress = progress,
            Event::BestSoFar(change) => self.take_best_so_far(change),
            Event::SweptSoFar(sweep) => self.take_sweep(sweep),
            event if event.ends_job() => {
                let job = self.jobs.finish(ticket.lane).expect("the ticket's job is running");
                self.take_result(ticket.lane, job, event);
            }
            _ => {}
        }
        self.reconcile()
    }

    /// Shows a notice of the host's own, such as that the clipboard refused a link.
    pub fn post(&mut self, notice: Notice) {
        self.notices.post(notice);
    }

    pub fn notices(&self) -> &[Notice] {
        &self.notices.shown
    }

    pub fn workspace(&self) -> &Workspace {
        &self.workspace
    }

    fn obey(&mut self, command: Command) {
        match command {
            Command::Navigate(address) => self.navigate(&address),
            Command::OpenCity(key) => self.open_city(&key),
            Command::RenameCity(name) => self.rename_city(&name),
            Command::AskToRemoveCity => self.ask_to_remove_city(),
            Command::RemoveCity(key) => self.remove_city(&key),
            Command::GoOnWithoutLinkedFiles => self.stop_awaiting(),

            Command::AddFiles(files) if files.is_empty() => {}
            Command::AddFiles(files) => self.enqueue(ImportStep::Add(files)),
            Command::FetchFiles(addresses) => self.enqueue(ImportStep::Fetch(addresses)),
            Command::RemoveFile(file) => self.remove_file(file),
            Command::Review(set) => self.enqueue(ImportStep::Review(set)),
            Command::EditChoices(edit) => self.edit_choices(edit),
            Command::AskToResetChoices => self.ask_to_reset_choices(),
            Command::AcceptReview => self.accept_review(),
            Command::CancelImport => self.cancel_import(),
            Command::ResumeImport(id) => self.resume_import(&id),
            Command::DiscardImport(id) => _ = self.take_unfinished(&id),

            Command::SetField { key, text, is_typed } => self.set_field(key, &text, is_typed),
            Command::ClearField(key) => _ = self.editing.field_errors.remove(key),
            Command::ApplySettings(settings) => self.apply_settings(&settings),
            Command::UsePreset(choice) => self.use_preset(choice),
            Command::SavePreset(name) => self.save_preset(name),
            Command::DeletePreset(name) => _ = self.workspace.kept.presets.remove(&name),
            Command::ToggleLimit { limit, station } => self.edit(Step::New, |work| work.toggle_limit(limit, &station)),
            Command::SetHeadway { line, minutes } => self.set_headway(line, minutes),

            Command::FindLine => self.find_line(),
            Command::StopSearch => self.jobs.stop(Lane::Plan),
            Command::ReportLostPlanners(lost) => self.report_lost_planners(&lost),
            Command::Select(selection) => self.pick(selection),
            Command::TogglePin => self.toggle_pin(),
            Command::Pin(line) => self.pin(line),
            Command::Unpin(line) => self.edit(Step::Same, |work| work.pinned.retain(|pinned| *pinned != line)),
            Command::ComparePaperCases => self.compare_paper_cases(),
            Command::RunSweep(sweep) => self.run_sweep(sweep),
            Command::StopBatch => self.jobs.cancel(Lane::Batch),

            Command::Draw(stops) => self.start_drawing(Tool::Draw, stops, self.parameters().build),
            Command::EditSelected => self.edit_selected(),
            Command::EditStops(edit) => self.edit_stops(edit),
            Command::ToggleStop(station) => self.toggle_stop(station),
            Command::DiscardDrawn => self.discard_drawn(),
            Command::Improve => self.improve(),
            Command::StopImproving => self.jobs.stop(Lane::Improve),

            Command::BuildSelected => self.build_selected(),
            Command::TakeBack(name) => self.take_back(&name),
            Command::UseTool(tool) => self.use_tool(tool),
            Command::FinishTool => self.finish_tool(),
            Command::AddCorner(corner) => self.add_corner(corner),
            Command::ReopenArea(position) => self.reopen_area(position),
            Command::PlaceStation(position) => self.place_station(position),
            Command::PlanStation { name, position, demand } => self.plan_station(name, position, demand),
            Command::RemovePlanned(station) => self.remove_planned(&station),
            Command::RenameSite { site, name } => self.edit(Step::Same, |work| work.rename_site(&site, &name)),
            Command::Undo => self.travel(Workspace::undo),
            Command::Redo => self.travel(Workspace::redo),

            Command::Export(export) => self.export(export),
            Command::Synchronise => self.saving.is_sync_wanted = true,
            Command::KeepThisTabsWork => (self.saving.overrides, self.saving.is_sync_wanted) = (true, true),
            Command::OpenOtherTabsWork => self.open_other_tabs_work(),
            Command::SaveAgain => (self.saving.is_paused, self.saving.is_sync_wanted) = (false, true),
            Command::AskToClearSavedWork => self.ask_to_clear(),
            Command::ClearSavedWork => self.clear_saved_work(),

            Command::Dismiss(topic) => self.notices.clear(topic),
        }
    }

    fn take_result(&mut self, lane: Lane, job: Job, event: Event) {
        match (job, event) {
            (_, Event::PlannersLost(lost)) => self.report_lost_planners(&lost),
            (_, Event::Started { examples, saved }) => self.take_start(examples, saved),
            (Job::OpenCity { id, .. }, Event::Opened(city)) => self.take_opened(id, city),
            (Job::LoadCity(city), Event::Loaded(summary)) => self.take_loaded(city, summary),
            (Job::Plan { inputs, .. }, Event::Planned(plan)) => self.take_plan(inputs, plan),
            (Job::Describe(asked), Event::Described(lines)) => self.take_described(lane, asked, lines),
            (Job::Improve { inputs, change }, Event::Improved(better)) => self.take_improved(&inputs, change, better),
            (_, Event::ComparedCases(cases)) => self.take_paper_cases(cases),
            (_, Event::Fetched(files)) => self.take_fetched(files),
            (Job::Read(request), Event::Read(reply)) if lane == Lane::Import => self.take_imported(&request, reply),
            (_, Event::Read(reply)) if lane == Lane::PlannedStation => self.take_station_demand(reply),
            (_, Event::Read(reply)) => self.take_export(lane, reply),
            (Job::WriteCity { id, .. }, Event::CityWritten(project)) => self.take_written_city(id, project),
            (Job::Save(request), Event::Saved(outcome)) => self.take_saved(&request, outcome),
            (_, Event::Cleared(result)) => self.take_cleared(result),
            _ => {}
        }
    }

    fn take_start(&mut self, examples: Vec<Example>, saved: Result<Snapshot, StorageError>) {
        self.examples = examples;
        self.take_stored(saved);
        self.open_first_address();
        self.offer_unfinished_import();
        for command in self.early_commands.take().unwrap_or_default() {
            self.obey(command);
        }
    }

    /// Each step may depend on those before it, and on none after it.
    fn reconcile(&mut self) -> Vec<Effect> {
        if self.early_commands.is_none() {
            self.reconcile_open_cities();
            self.reconcile_imports();
            self.reconcile_work_with_city();
            self.reconcile_planners();
            self.reconcile_selection();
            self.reconcile_plan();
            self.reconcile_descriptions();
            self.reconcile_improvement();
            self.reconcile_batch();
            self.reconcile_unfinished_import();
            self.reconcile_saving();
            self.reconcile_address();
        }
        std::mem::take(&mut self.jobs.effects)
    }
}
