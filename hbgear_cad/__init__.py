"""Herringbone gears from drawing numbers. The names exported here are the whole public API.

Each is imported on first use, so that planning a groove never loads the CAD kernel.
"""

from __future__ import annotations

import importlib
from typing import Any

from hbgear_cad.version import __version__ as __version__

_EXPORTS = {
    "analysis.rack_dimensions": ["RackDimensions", "RackPairDimensions"],
    "analysis.dimensions": ["Dimensions", "GearDimensions", "PairDimensions", "PlanetaryDimensions"],
    "analysis.tolerances": ["Tolerances"],
    "analysis.identify.results": ["FittedGear", "Identification", "NextMeasurement", "RankedSystem", "Residual"],
    "analysis.shaving.check": ["ShavingCheck", "ShavingMember", "check_shaving"],
    "analysis.shaving.sweep": ["ShavingSweep", "ShavingSweepRow", "sweep_shaving"],
    "analysis.simulation.results": ["SimulatedOperation", "Simulation"],
    "analysis.stiffness.lead_choice": ["LeadChoice"],
    "analysis.stiffness.relief_choice": ["ReliefChoice"],
    "analysis.stiffness.result": [
        "ContactPattern",
        "LineLoads",
        "MeshStiffness",
        "PlanetPhasing",
        "RootStress",
        "StiffnessCurve",
        "Support",
        "TurnCurve",
    ],
    "analysis.symmetry.probing": ["ProbingPlan", "plan_probing"],
    "analysis.symmetry.readings": ["Measurements"],
    "analysis.symmetry.results": [
        "ApexOffset",
        "BudgetLine",
        "MeasuredTeeth",
        "Symmetry",
        "UnusedPoints",
    ],
    "cad.solid": ["build_solid"],
    "cad.workplane": ["register_cadquery"],
    "formats.design_file": ["load", "save", "write_template"],
    "formats.tool_list.read": ["load_hobs"],
    "formats.measurements.plan": ["save_probing_plan"],
    "formats.measurements.read": ["load_measurements", "load_uncertainty_budget"],
    "formats.shaving_file": ["load_shaving_job"],
    "formats.survey_file": ["write_measurement_blank"],
    "groove.advice": ["GrooveAdvice"],
    "groove.chart": ["GrooveChart"],
    "groove.old_rules": ["ShopChecks"],
    "groove.plan": ["GroovePlan", "HelixPlan", "OperationPlan"],
    "analysis.hob_ranking": ["HobRanking", "MatchedHobs"],
    "analysis.tool_trial": ["RankedHob", "RankedTool"],
    "jobs.build": ["Build", "export"],
    "jobs.cam": ["CamData", "export_cam"],
    "tools.set_up": ["SetUp"],
    "jobs.chart": ["chart_groove", "save_groove_chart"],
    "jobs.contact": ["ContactSolution", "solve_contact"],
    "jobs.dimensions": ["dimensions", "save_flank_chart"],
    "jobs.groove": ["advise_groove", "plan_groove", "verify_groove"],
    "jobs.identify": ["identify_gear"],
    "jobs.macro": ["MacroFiles", "install_macro", "remove_macro"],
    "jobs.mesh": ["MeshExport", "export_mesh"],
    "jobs.ranking": ["rank_hobs"],
    "jobs.report": ["Report", "write_report"],
    "jobs.scene": ["Scene", "export_scene"],
    "jobs.shaving": ["save_shaving_picture", "save_shaving_sweep"],
    "jobs.simulate": ["simulate_cut"],
    "jobs.stiffness": ["choose_lead", "choose_relief", "mesh_stiffness"],
    "jobs.stiffness_files": ["save_relief_choice", "save_stiffness"],
    "jobs.symmetry": ["evaluate_symmetry", "save_symmetry"],
    "mesh.density": ["MeshDensity"],
    "mesh.hexahedra": ["HexMesh", "build_mesh"],
    "model.body": ["Hub", "Keyway", "Shaft", "ShaftStep"],
    "model.design": ["Design", "Material"],
    "model.mounting": ["Bearings", "Load", "Pair"],
    "model.errors": ["DesignWarning", "HbgearError", "InputError"],
    "model.findings": ["Finding", "Severity"],
    "model.gear": ["Gear", "Mate", "Ring"],
    "model.rack": ["Rack"],
    "model.planetary": ["Planetary"],
    "model.groove": ["Groove"],
    "model.hob": ["Hob"],
    "model.tools": ["Mill", "Shaper", "Wheel"],
    "model.inspection": ["AngleDifference", "UncertaintyBudget", "UncertaintyComponent"],
    "model.modifications": [
        "Lead",
        "LeadOverride",
        "ProfileCorrection",
        "ProfileOverride",
        "Relief",
        "Topography",
        "TopographyOverride",
    ],
    "model.shaving": ["ShavedRing", "ShavingCutter", "ShavingJob"],
    "model.shop_hob": ["ShopHob", "ShopTool"],
    "model.table_source": ["TableSource"],
}
_HOMES = {name: f"hbgear_cad.{module}" for module, names in _EXPORTS.items() for name in names}
__all__ = sorted(_HOMES)


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module 'hbgear_cad' has no attribute {name!r}")
    return getattr(importlib.import_module(_HOMES[name]), name)


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
