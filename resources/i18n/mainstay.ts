<?xml version="1.0" encoding="utf-8"?>
<TS version="2.1"><context><name>Mainstay</name>
<message><source>&amp;Assess network reliability…</source><translation type="unfinished"/></message>
<message><source>&amp;Help</source><translation type="unfinished"/></message>
<message><source>&amp;Install Python packages…</source><translation type="unfinished"/></message>
<message><source>&amp;Models</source><translation type="unfinished"/></message>
<message><source>&amp;Show measure</source><translation type="unfinished"/></message>
<message><source>'{field}' as the diameter in {unit}</source><translation type="unfinished"/></message>
<message><source>'{field}' as the {quantity}</source><translation type="unfinished"/></message>
<message><source>'{file}' cannot be read. {rows}. Correct the file. “Check the network” lists every such row.</source><translation type="unfinished"/></message>
<message numerus="yes"><source>'{file}' has NUL characters in lines {lines}. They were left out. The file may be damaged, so check those lines.</source><translation type="unfinished"><numerusform/></translation></message>
<message><source>'{file}' has leakage or PCVs, which need EPANET 2.3. Install the package epanet-plus.</source><translation type="unfinished"/></message>
<message><source>'{file}' is a SWMM drainage model, and not an EPANET file. Choose a water supply model.</source><translation type="unfinished"/></message>
<message><source>'{file}' is larger than the limit of 1 GB. Split the model into zones.</source><translation type="unfinished"/></message>
<message><source>'{file}' is not an EPANET input file, as it has no [JUNCTIONS] or no [PIPES]. In EPANET, write one with File &gt; Export &gt; Network.</source><translation type="unfinished"/></message>
<message><source>'{file}' was read with row {row:d} as its header: {fields!r:12}.</source><translation type="unfinished"/></message>
<message><source>'{id}' cannot be resized by {factor:g}. Give a tank, and a factor above 0.</source><translation type="unfinished"/></message>
<message><source>'{old}' is now '{new}'</source><translation type="unfinished"/></message>
<message><source>'{path}' cannot be opened, because it is damaged, locked or of another kind. It was left as it is.</source><translation type="unfinished"/></message>
<message><source>'{path}' cannot be written in this format. Any earlier file was left as it was.</source><translation type="unfinished"/></message>
<message><source>'{path}' cannot be written, and was left as it was. {reason}</source><translation type="unfinished"/></message>
<message><source>'{path}' cannot be written: {reason}. Any earlier file was left as it was. {advice}</source><translation type="unfinished"/></message>
<message><source>'{path}' has no table '{table}'.</source><translation type="unfinished"/></message>
<message><source>'{path}' is locked. Save the edits to its layers, here or in another program.</source><translation type="unfinished"/></message>
<message><source>'{tank}' at hour {hour}</source><translation type="unfinished"/></message>
<message numerus="yes"><source>'{value}' ({count})</source><translation type="unfinished"><numerusform/></translation></message>
<message><source>'{value}' is not one of {known}</source><translation type="unfinished"/></message>
<message><source>(let Mainstay decide)</source><translation type="unfinished"/></message>
<message><source>(not known)</source><translation type="unfinished"/></message>
<message><source>1 Network data</source><translation type="unfinished"/></message>
<message><source>1 if the chosen works reach the target, and 0 if they do not</source><translation type="unfinished"/></message>
<message><source>1 if the search proved that no other places for the valves score better, and 0 if it did not</source><translation type="unfinished"/></message>
<message><source>1 if the search was complete, and 0 if it stopped at a limit</source><translation type="unfinished"/></message>
<message><source>1 more message is on page {page}.</source><translation type="unfinished"/></message>
<message><source>2 Reliability</source><translation type="unfinished"/></message>
<message><source>3 Structure</source><translation type="unfinished"/></message>
<message><source>4 Renewal planning</source><translation type="unfinished"/></message>
<message><source>5 Maps</source><translation type="unfinished"/></message>
<message><source>6 Models</source><translation type="unfinished"/></message>
<message numerus="yes"><source>; and {count} more rows</source><translation type="unfinished"><numerusform/></translation></message>
<message><source>A CSV file or a workbook may have title rows above its header. QGIS then says that it could not load the table. You can still run the algorithm, because Mainstay reads the file itself.</source><translation type="unfinished"/></message>
<message><source>A CSV file with every assumption, including the fitted ones. Use it as “Assumptions file”.</source><translation type="unfinished"/></message>
<message><source>A CSV file with your own assumptions, in the columns parameter, value and source. It overrides “Assumptions to start from”. The panel and “Calibrate to recorded interruptions” write such a file.</source><translation type="unfinished"/></message>
<message><source>A Dask worker has {theirs}, but this computer has {ours}. Install the same on both.</source><translation type="unfinished"/></message>
<message><source>A PDF with one A4 page for each job.</source><translation type="unfinished"/></message>
<message><source>A benefit counts this much less for each year that it lies in the future. The default is an assumption, so enter your own value.</source><translation type="unfinished"/></message>
<message numerus="yes"><source>A break on {count} pipes leaves a tank without its feed ({ids!r:3}). The test assumes that the tank keeps its level. If it runs dry before the repair ends, more hydrants lose their water. To see how long it lasts, run “What if” for those pipes.</source><translation type="unfinished"><numerusform/></translation></message>
<message><source>A break record without a pipe id belongs to the nearest pipe within this distance.</source><translation type="unfinished"/></message>
<message><source>A budget of {budget} cannot pay for the pipes that must be renewed, so it is not shown.</source><translation type="unfinished"/></message>
<message><source>A click starts a fire</source><translation type="unfinished"/></message>
<message><source>A code or a sign, such as EUR or $, to show with the amounts in the report. No amount is converted.</source><translation type="unfinished"/></message>
<message><source>A copy of the hydrants, with the result fields added. Without a layer of hydrants, it has the junctions.</source><translation type="unfinished"/></message>
<message><source>A copy of the junctions, with the result fields added.</source><translation type="unfinished"/></message>
<message><source>A copy of the pipes, with the result fields added.</source><translation type="unfinished"/></message>
<message><source>A copy of the pipes. If the hydrants are tested during pipe breaks, it has the number that depend on each pipe.</source><translation type="unfinished"/></message>
<message><source>A customer counts as without water when the pressure is at or below this many metres.</source><translation type="unfinished"/></message>
<message><source>A cut is a set of pipes that cuts off the supply if they all fail together. Only cuts with up to this many members are searched for. If empty, the limit is 3, or higher on a small network.</source><translation type="unfinished"/></message>
<message><source>A feature cannot be written to {place}: {reason}</source><translation type="unfinished"/></message>
<message><source>A fixed chance of one failure a day</source><translation type="unfinished"/></message>
<message><source>A further {added} m³ of storage at the tank '{id}', which holds {volume} m³ today.</source><translation type="unfinished"/></message>
<message><source>A hydrant passes if it can give the needed flow while it and every customer keep the required pressure.</source><translation type="unfinished"/></message>
<message><source>A hydraulic model as an EPANET input file (.inp), in any units.</source><translation type="unfinished"/></message>
<message><source>A hydraulic model as an EPANET input file (.inp), in any units. Give either this file or the layers below. Isolation valves and customers can be added to both.</source><translation type="unfinished"/></message>
<message><source>A hydraulic model as an EPANET input file (.inp), in any units. Give either this file or “Pipes of the model”.</source><translation type="unfinished"/></message>
<message><source>A junction has a good day when it gets more than this share of its demand on that day.</source><translation type="unfinished"/></message>
<message><source>A junction that draws no water on the first day has no FDV, FDD or FDQ.</source><translation type="unfinished"/></message>
<message numerus="yes"><source>A layer of junctions is needed, with the fields {fields!r}.</source><translation type="unfinished"><numerusform/></translation></message>
<message><source>A layer of pipes, pumps, valves, tanks or sources, or a result layer that copies them. Choose to use only its selected features, or else all its features are taken out.</source><translation type="unfinished"/></message>
<message><source>A layer was removed from the project during the run.</source><translation type="unfinished"/></message>
<message><source>A link main is proposed only between mains that are at most this far apart.</source><translation type="unfinished"/></message>
<message><source>A link main must be drawn as one line.</source><translation type="unfinished"/></message>
<message><source>A link main of {length} m and {size} mm, between the mains '{one}' and '{other}'.</source><translation type="unfinished"/></message>
<message><source>A link main of {length} m and {size} mm, between two places on the main '{one}'.</source><translation type="unfinished"/></message>
<message><source>A list of the hydrants for a spreadsheet, with the worst first.</source><translation type="unfinished"/></message>
<message><source>A list of the junctions for a spreadsheet, with the worst first.</source><translation type="unfinished"/></message>
<message><source>A list of the pipes for a spreadsheet, with the worst first.</source><translation type="unfinished"/></message>
<message><source>A long run saves its progress here, so that it can continue after an interruption. If empty, QGIS uses a folder in your profile, and the Python library saves nothing.</source><translation type="unfinished"/></message>
<message><source>A loose pipe end is reported if it lies within this distance of another pipe, because the two may be meant to join.</source><translation type="unfinished"/></message>
<message><source>A minimal cut is a set of pipes that cuts a junction off when they all fail, with no pipe to spare. A minimal path is one route from a source to the junction. Choose a target junction to list its cuts and paths. The report then also shows how its reliability depends on that of the pipes. Without a target, you get a map of the single points of failure, then of the pairs, and so on.</source><translation type="unfinished"/></message>
<message><source>A new isolation valve on the pipe '{id}'.</source><translation type="unfinished"/></message>
<message><source>A new tank of {volume} m³, joined to the main '{id}'.</source><translation type="unfinished"/></message>
<message><source>A pipe can have its own values in the fields 'ageing' (% a year), break_cost (for one break), renew_cost (for the whole pipe) and leak_m3y (its leakage in m³ a year). Water for a customer with a higher weight counts for more.</source><translation type="unfinished"/></message>
<message><source>A pipe is in a tree (a dead-end branch), a bridge (the only link to a looped part), a block (a looped part) or an island (no source). A junction in a block is a connection (to another part), a path node (at a branching) or an inner node.</source><translation type="unfinished"/></message>
<message><source>A pipe's capacity is the flow at which it loses this many metres of head per metre of length. A pipe's own field cap_lps overrides this.</source><translation type="unfinished"/></message>
<message><source>A power cut has no polygon, so it stops the pumps of the whole network. If you meant only an area, draw it.</source><translation type="unfinished"/></message>
<message><source>A raster of ground elevations. They are read as metres, unless “Unit of lengths and elevations” is set to feet.</source><translation type="unfinished"/></message>
<message><source>A renewal cannot be drawn. Mainstay proposes renewals by itself.</source><translation type="unfinished"/></message>
<message numerus="yes"><source>A sample of {count} of the {total} failure conditions was simulated, with a preference for the likely ones. The other components have NULL as their HRI. For a larger sample, raise EFFORT.</source><translation type="unfinished"><numerusform/></translation></message>
<message numerus="yes"><source>A second main of {length} m and {size} mm, beside the pipes {ids!r:3}.</source><translation type="unfinished"><numerusform/></translation></message>
<message><source>A semicolon starts a comment, unless its id is in double quotes</source><translation type="unfinished"/></message>
<message><source>A set of repair times, break rates and other assumptions. 'Typical utility' has the values that utilities record. The papers' values give far more minutes without water. Any single assumption that you set overrides this choice.</source><translation type="unfinished"/></message>
<message><source>A source's concentration is drawn at random for each day. It can be higher than usual by up to this fraction. A source's own field q_high overrides this.</source><translation type="unfinished"/></message>
<message><source>A source's concentration is drawn at random for each day. It can be lower than usual by up to this fraction. A source's own field q_low overrides this.</source><translation type="unfinished"/></message>
<message><source>A standby pump of {flow} l/s, beside the pump '{id}'.</source><translation type="unfinished"/></message>
<message><source>A table of each distinct kind and status in your layers, with its number of features and what it was taken for. Correct a row under “Meanings of values”.</source><translation type="unfinished"/></message>
<message><source>A table of the break records that were not used, each with the reason.</source><translation type="unfinished"/></message>
<message><source>A table of the mains that are the only supply to some customers or to a tank, and where laying a second main would save more than renewing the first.</source><translation type="unfinished"/></message>
<message><source>A table of the minutes and the water that each junction loses in each outage. It can be very large.</source><translation type="unfinished"/></message>
<message><source>A table of the sets of pipes and pumps that can meet all demands, and from which none can be removed. It is filled only for a small network.</source><translation type="unfinished"/></message>
<message><source>A table or a spreadsheet with a row for each event. Its fields are 'name' and any of 'out', 'power_cut', 'backup', 'only_plant', 'fire_at', 'fire_flow', 'fire_h', 'start_hour' and 'duration_h'. An empty cell takes the value in this dialog. In a layer of polygons, each polygon is the area of its event.</source><translation type="unfinished"/></message>
<message><source>A table with a row for each budget and year. It has the breaks, the minutes without water per customer, the risk, the length renewed, the mean age and the costs. With fitted rates it also has 90% ranges.</source><translation type="unfinished"/></message>
<message><source>A table with a row for each event, in the order in which you gave them. It has the start and the length that were used, the customers who lose water (n_off), those who lose it at once (n_at_once), those who only lose pressure (n_low), the hours until the others lose it (others_h), the volume that is not delivered (missed_m3), and the least flow that a fire gets (drawn_lps).</source><translation type="unfinished"/></message>
<message><source>A table with a row for each further work. It has the money spent so far, the estimated minutes that are left, and the minutes that renewal alone would leave for that money.</source><translation type="unfinished"/></message>
<message><source>A table with a row for each number of new valves. It has the worst shut-off, the risk that the valves save, and the risk that renewal would save for the same money.</source><translation type="unfinished"/></message>
<message><source>A table with a row for each pipe and each hydrant that fails while it is shut off. It gives the hours a year for which that pipe's breaks last. It is filled only if the hydrants are tested during pipe breaks.</source><translation type="unfinished"/></message>
<message><source>A table with a row for each pipe of the model and each pipe of the register that it stands for. It gives the metres of the register's pipe, and a score from 0 to 1. You can correct it, and use it in later runs.</source><translation type="unfinished"/></message>
<message><source>A table with a row for each repair time that was tried. It gives the volume, the demand and the quality that are delivered on a day with a failure.</source><translation type="unfinished"/></message>
<message><source>A table with a row for each simulated failure: what failed, when, for how many hours, and how much was still delivered.</source><translation type="unfinished"/></message>
<message><source>A table with the share of days with enough water, for each junction and for the network, under each simulated failure.</source><translation type="unfinished"/></message>
<message><source>A tree is a dead-end branch. A block is a looped part. A bridge is a pipe that is the only link to a looped part. Each bridge and each pipe in a tree gets the demand that depends on it. The method is that of Deuerlein et al. (2009).</source><translation type="unfinished"/></message>
<message><source>A typical roughness is {typical:g}, so the {formula} head-loss formula is used. For another one, set HEADLOSS.</source><translation type="unfinished"/></message>
<message><source>A typical roughness is {typical:g}, which does not show the head-loss formula, so set HEADLOSS.</source><translation type="unfinished"/></message>
<message><source>A valve is not opened if that would raise any customer's pressure by more than this above its usual highest. It is checked only with a hydraulic model.</source><translation type="unfinished"/></message>
<message><source>A web page with the maps, the main figures, the assumptions and the settings. It is one file, which you can send to others.</source><translation type="unfinished"/></message>
<message><source>A workbook with the schedule, the quantities, the pipes, the valves, the customers and the hydrants.</source><translation type="unfinished"/></message>
<message><source>A worker process has stopped. Its batch is run again, so the result is the same.</source><translation type="unfinished"/></message>
<message><source>AREA: no pipe, pump, valve, tank or source lies in the polygons of the layer '{layer}'. Check the polygons, and the CRS of the network.</source><translation type="unfinished"/></message>
<message><source>AREA: no pump, tank or source lies in the polygons of the layer '{layer}'. To take out the pipes there, turn off ONLY_PLANT.</source><translation type="unfinished"/></message>
<message><source>AREA: the layer '{layer}' has no polygon, or none is selected.</source><translation type="unfinished"/></message>
<message><source>ASSUMPTIONS: row {row} of '{file}' ('{name}') cannot be used. {complaint}</source><translation type="unfinished"/></message>
<message><source>ASSUMPTIONS: the file '{file}' cannot be read ({reason}). Choose another, or clear it.</source><translation type="unfinished"/></message>
<message><source>ASSUMPTIONS: the file '{file}' has no header with the columns 'parameter' and 'value'. Add that header.</source><translation type="unfinished"/></message>
<message><source>ASSUMPTIONS: the file '{file}' has no row with an assumption. Add one, or choose no file.</source><translation type="unfinished"/></message>
<message><source>ASSUMPTIONS: the file '{file}' is a workbook. Save it as CSV, and choose that file.</source><translation type="unfinished"/></message>
<message><source>ASSUMPTIONS: the row 'format' says that the file '{file}' was written by a newer Mainstay. Update the plugin.</source><translation type="unfinished"/></message>
<message numerus="yes"><source>About {count} days will be simulated.</source><translation type="unfinished"><numerusform/></translation></message>
<message><source>Add a field 'to_arc' with the id of the pipe that it discharges into.</source><translation type="unfinished"/></message>
<message><source>Add the layout to the project</source><translation type="unfinished"/></message>
<message><source>Add the selected features of the active layer. Polygons become the area of the event.</source><translation type="unfinished"/></message>
<message><source>Add the selection</source><translation type="unfinished"/></message>
<message><source>Add this work to the layer Proposals. “Find remedies” then tries it beside its own.</source><translation type="unfinished"/></message>
<message><source>Add to the project as layers</source><translation type="unfinished"/></message>
<message><source>Address of a Dask cluster</source><translation type="unfinished"/></message>
<message><source>Affected after</source><translation type="unfinished"/></message>
<message><source>After</source><translation type="unfinished"/></message>
<message numerus="yes"><source>After {hours:g} h, the crew opens closed valves or pipes in {count} outages. The hydraulics decide how much water arrives. No opening raises a customer's pressure by more than {rise:g} m above its usual highest.</source><translation type="unfinished"><numerusform/></translation></message>
<message numerus="yes"><source>After {hours:g} h, the crew opens closed valves or pipes in {count} outages. Without a hydraulic model, their capacity and the pressures were not checked. So the risk and the minutes may be too low. Set the field 'may_open' to 0 for a valve that must stay closed.</source><translation type="unfinished"><numerusform/></translation></message>
<message><source>After {} h. Customers without water: {}. With low pressure: {}.</source><translation type="unfinished"/></message>
<message><source>Ageing</source><translation type="unfinished"/></message>
<message><source>Ageing (% a year)</source><translation type="unfinished"/></message>
<message><source>Ageing standard error</source><translation type="unfinished"/></message>
<message><source>Ageing without records (% a year)</source><translation type="unfinished"/></message>
<message><source>Aim of the new valves</source><translation type="unfinished"/></message>
<message><source>All</source><translation type="unfinished"/></message>
<message><source>All as digitised</source><translation type="unfinished"/></message>
<message><source>All demand lies at the junctions, so a pipe with a valve at each end seems to serve nobody. If people live along the pipes, give CUSTOMERS.</source><translation type="unfinished"/></message>
<message><source>All messages</source><translation type="unfinished"/></message>
<message><source>All options…</source><translation type="unfinished"/></message>
<message><source>All that one break costs: the repair, the undelivered water, and the harm to the surroundings.</source><translation type="unfinished"/></message>
<message><source>All the packages are already installed.</source><translation type="unfinished"/></message>
<message><source>All two-way</source><translation type="unfinished"/></message>
<message><source>Also add the result fields to your own input layers. If one layer cannot be written, none is changed.</source><translation type="unfinished"/></message>
<message><source>Also calculate the probability that every node is connected to every other one (Wagner et al. 1988). For this number, water can pass both ways in every link, and sources count as ordinary nodes.</source><translation type="unfinished"/></message>
<message><source>Also give the probability that all nodes are connected</source><translation type="unfinished"/></message>
<message><source>Also overwrite my own fields of the same name</source><translation type="unfinished"/></message>
<message><source>Also plan services</source><translation type="unfinished"/></message>
<message><source>Also renew services, hydrant leads and drains. Otherwise only mains are renewed, apart from the pipes that must be renewed.</source><translation type="unfinished"/></message>
<message><source>Also simulate this many cases in which two components are out together, the most likely first. This narrows the gap between the lower and the upper end of the overall reliability.</source><translation type="unfinished"/></message>
<message><source>Also test during pipe breaks</source><translation type="unfinished"/></message>
<message><source>Also test each hydrant while each pipe is shut off. This gives the hours a year in which breaks take a hydrant's fire flow away, and the hydrants that depend on each pipe. It takes much longer.</source><translation type="unfinished"/></message>
<message><source>An earlier row gives it another value. Remove one of the two rows.</source><translation type="unfinished"/></message>
<message><source>An earlier run with the same hydraulic inputs left results in the cache. They are reused to save time.</source><translation type="unfinished"/></message>
<message><source>An elevation is taken from a field. If there is none, it comes from “Elevation model”, and after that from the Z value of the geometry. Demands are taken from “Customers”. If there are none, they come from a field of the junctions, and after that from “Total demand”.</source><translation type="unfinished"/></message>
<message><source>An interruption counts as long if it lasts at least this many hours. The minutes in long interruptions are also reported separately.</source><translation type="unfinished"/></message>
<message><source>An interruption is long after</source><translation type="unfinished"/></message>
<message><source>An interruption is long after (h)</source><translation type="unfinished"/></message>
<message><source>An isolation valve belongs to the nearest pipe within this distance. It also joins two pipes that end this close to it. If “Snapping distance” is larger, that is used instead.</source><translation type="unfinished"/></message>
<message><source>Another field gives the kind…</source><translation type="unfinished"/></message>
<message><source>Anything that would stop an analysis is listed too, such as a value that cannot be read or a row that EPANET refuses.</source><translation type="unfinished"/></message>
<message><source>Area</source><translation type="unfinished"/></message>
<message numerus="yes"><source>As a back-test, rates were fitted to the records up to {fitted:d}. The tenth of the length with the highest rates then had {model:.0%} of the {count} breaks of {first:d} to {last:d}. The tenth with the most earlier breaks per km had {past:.0%}.</source><translation type="unfinished"><numerusform/></translation></message>
<message><source>As the intact network flows</source><translation type="unfinished"/></message>
<message><source>Assess</source><translation type="unfinished"/></message>
<message><source>Assess network reliability</source><translation type="unfinished"/></message>
<message><source>Assume a daily curve</source><translation type="unfinished"/></message>
<message><source>Assumed</source><translation type="unfinished"/></message>
<message><source>Assumption</source><translation type="unfinished"/></message>
<message><source>Assumptions</source><translation type="unfinished"/></message>
<message><source>Assumptions and warnings</source><translation type="unfinished"/></message>
<message><source>Assumptions file</source><translation type="unfinished"/></message>
<message><source>Assumptions that you have typed: {}.</source><translation type="unfinished"/></message>
<message><source>Assumptions to start from</source><translation type="unfinished"/></message>
<message numerus="yes"><source>At least {fewest} break records are needed, and {count} can be used.</source><translation type="unfinished"><numerusform/></translation></message>
<message numerus="yes"><source>At some junctions, the demand of the model's first day is far from the mean. Every simulated run starts with that day, so {measures} describe an unusual day. To see another day, start the model's patterns on it.</source><translation type="unfinished"><numerusform/></translation></message>
<message numerus="yes"><source>At {count} hydrants that pass ({ids!r:3}), the needed flow would empty a tank within {hours} h, unless more pumps start ({tanks!r}). So the flow may not last. To follow such a fire, run “What if”.</source><translation type="unfinished"><numerusform/></translation></message>
<message numerus="yes"><source>At {count} junctions, the standard error of FDQ is above {limit:g}, and reaches {largest}. Do not rely on smaller differences in FDQ there. To narrow the error, raise RUNS.</source><translation type="unfinished"><numerusform/></translation></message>
<message><source>Automatic</source><translation type="unfinished"/></message>
<message><source>Availability</source><translation type="unfinished"/></message>
<message><source>Available fire flow</source><translation type="unfinished"/></message>
<message numerus="yes"><source>BACKUP: no pump in service has the ids {ids!r}.</source><translation type="unfinished"><numerusform/></translation></message>
<message numerus="yes"><source>BUDGETS has {count} amounts. Give at most {most}.</source><translation type="unfinished"><numerusform/></translation></message>
<message><source>Barriers</source><translation type="unfinished"/></message>
<message><source>Batch dialogs will not take the panel's network. Enter it in each row.</source><translation type="unfinished"/></message>
<message><source>Before</source><translation type="unfinished"/></message>
<message><source>Before and after</source><translation type="unfinished"/></message>
<message numerus="yes"><source>Before that, it refused {count} rows: {first}</source><translation type="unfinished"><numerusform/></translation></message>
<message><source>Benefit</source><translation type="unfinished"/></message>
<message><source>Benefit by number of valves</source><translation type="unfinished"/></message>
<message><source>Benefit if the same money went to the oldest pipes first</source><translation type="unfinished"/></message>
<message><source>Benefit if the same money went to the pipes with the most breaks first</source><translation type="unfinished"/></message>
<message><source>Benefit of renewal</source><translation type="unfinished"/></message>
<message><source>Block</source><translation type="unfinished"/></message>
<message><source>Blocks, which are the looped parts of the network</source><translation type="unfinished"/></message>
<message><source>Both of its ends are at the same place on a main.</source><translation type="unfinished"/></message>
<message><source>Bottleneck</source><translation type="unfinished"/></message>
<message><source>Bounds of the consequence classes</source><translation type="unfinished"/></message>
<message><source>Bounds of the consequence classes (money)</source><translation type="unfinished"/></message>
<message><source>Bounds of the likelihood classes</source><translation type="unfinished"/></message>
<message><source>Bounds of the likelihood classes (breaks per km and year)</source><translation type="unfinished"/></message>
<message><source>Break rate</source><translation type="unfinished"/></message>
<message><source>Break rate (per km and year)</source><translation type="unfinished"/></message>
<message><source>Break rate after the plan</source><translation type="unfinished"/></message>
<message><source>Break rate in the plan</source><translation type="unfinished"/></message>
<message><source>Break rate of a new pipe</source><translation type="unfinished"/></message>
<message><source>Break rate of a new pipe (per km and year)</source><translation type="unfinished"/></message>
<message><source>Break rate of pipes under 20 years old (per km and year)</source><translation type="unfinished"/></message>
<message><source>Break rate, high</source><translation type="unfinished"/></message>
<message><source>Break rate, low</source><translation type="unfinished"/></message>
<message><source>Break rates by material</source><translation type="unfinished"/></message>
<message><source>Break rates by material (per km and year)</source><translation type="unfinished"/></message>
<message><source>Break rates that are fitted to “Break records” are aged to this calendar year. If empty, they are those of the year after the records, and the years of a plan are numbered from 1.</source><translation type="unfinished"/></message>
<message><source>Break records</source><translation type="unfinished"/></message>
<message><source>Break records from before their pipe was laid, or from the time of its laying</source><translation type="unfinished"/></message>
<message><source>Break records left out</source><translation type="unfinished"/></message>
<message><source>Break records that match no pipe or have no date</source><translation type="unfinished"/></message>
<message><source>Break records used</source><translation type="unfinished"/></message>
<message><source>Breaks</source><translation type="unfinished"/></message>
<message><source>Breaks after this year are left out. If empty, the year is found from the dates of the records. A few dates that lie far after the others are ignored.</source><translation type="unfinished"/></message>
<message><source>Breaks before this year are left out. If empty, the year is found from the dates of the records.</source><translation type="unfinished"/></message>
<message><source>Breaks on record</source><translation type="unfinished"/></message>
<message><source>Breaks that were predicted for the test years</source><translation type="unfinished"/></message>
<message><source>Breaks that were recorded in the test years</source><translation type="unfinished"/></message>
<message><source>Bridges, which are pipes that are the only link to a looped part</source><translation type="unfinished"/></message>
<message><source>Broken pipe (id)</source><translation type="unfinished"/></message>
<message><source>Budget</source><translation type="unfinished"/></message>
<message><source>Budget a year</source><translation type="unfinished"/></message>
<message><source>Budget a year (money)</source><translation type="unfinished"/></message>
<message><source>Budget, as one sum (money)</source><translation type="unfinished"/></message>
<message><source>By default, one day in a hundred has a short failure, whatever the state of the pipes. To see what your customers can expect, set “Failure model” to use each pipe's break rate.</source><translation type="unfinished"/></message>
<message><source>By demand</source><translation type="unfinished"/></message>
<message><source>By diameter (Gargano and Pianese 2000)</source><translation type="unfinished"/></message>
<message><source>By material, as surveyed in North America (Barfuss 2023)</source><translation type="unfinished"/></message>
<message><source>By the records, your mains under 20 years old have {fitted} breaks per km and year. The plan assumes {assumed} for a new pipe, so it may overstate what a renewal saves. If new pipes will be no better, raise NEW_RATE.</source><translation type="unfinished"/></message>
<message><source>By the weight field</source><translation type="unfinished"/></message>
<message><source>C</source><translation type="unfinished"/></message>
<message><source>CONSEQUENCE is set to a steady analysis at mean demand. So the risk misses what is lost only at the peak. To count that, follow the outages over time.</source><translation type="unfinished"/></message>
<message><source>CONSEQUENCE is set to a steady analysis, in which tanks never drain. So the risk misses the mains that fill the tanks, and can be far too low. Follow the outages over time instead.</source><translation type="unfinished"/></message>
<message><source>CRS of the EPANET file</source><translation type="unfinished"/></message>
<message><source>CRS of the file</source><translation type="unfinished"/></message>
<message><source>Cache folder</source><translation type="unfinished"/></message>
<message><source>Calculate minutes without water, risk and the other results.</source><translation type="unfinished"/></message>
<message><source>Calibrate to recorded interruptions</source><translation type="unfinished"/></message>
<message><source>Cancel</source><translation type="unfinished"/></message>
<message><source>Cancelled, so this is not the whole answer.</source><translation type="unfinished"/></message>
<message><source>Cancelled. No input layer was changed.</source><translation type="unfinished"/></message>
<message><source>Capacity</source><translation type="unfinished"/></message>
<message><source>Capacity factor</source><translation type="unfinished"/></message>
<message><source>Capacity was not checked, because there is no hydraulic model that can be solved. A link or a twin is assumed to carry all that is needed, so its saving may be too high. Pressures and water quality were not checked, and no storage is proposed. Have an engineer check each new main. A link between two pressure zones must stay closed. If your data do not show the zones, name them in the pipes' field 'pres_zone'.</source><translation type="unfinished"/></message>
<message><source>Cases that EPANET could not solve</source><translation type="unfinished"/></message>
<message><source>Cell size (m)</source><translation type="unfinished"/></message>
<message numerus="yes"><source>Cells of {cell:g} m would make a raster of {count} cells, and the limit is {limit}. Raise CELL_M.</source><translation type="unfinished"><numerusform/></translation></message>
<message><source>Change</source><translation type="unfinished"/></message>
<message><source>Change in Availability</source><translation type="unfinished"/></message>
<message><source>Change in Break rate</source><translation type="unfinished"/></message>
<message><source>Change in Customer minutes</source><translation type="unfinished"/></message>
<message><source>Change in Customers off</source><translation type="unfinished"/></message>
<message><source>Change in Demand shut off</source><translation type="unfinished"/></message>
<message><source>Change in Flow lost during an outage</source><translation type="unfinished"/></message>
<message><source>Change in Fraction of delivered demand (FDD)</source><translation type="unfinished"/></message>
<message><source>Change in Fraction of delivered quality (FDQ)</source><translation type="unfinished"/></message>
<message><source>Change in Fraction of delivered volume (FDV)</source><translation type="unfinished"/></message>
<message><source>Change in Hydraulic importance</source><translation type="unfinished"/></message>
<message><source>Change in Hydraulic performance (HPI)</source><translation type="unfinished"/></message>
<message><source>Change in Hydraulic reliability (HRI)</source><translation type="unfinished"/></message>
<message><source>Change in Importance for connectivity</source><translation type="unfinished"/></message>
<message><source>Change in Interruptions</source><translation type="unfinished"/></message>
<message><source>Change in Minutes without water</source><translation type="unfinished"/></message>
<message><source>Change in NSR shortfall as hours</source><translation type="unfinished"/></message>
<message><source>Change in NSR with one link out</source><translation type="unfinished"/></message>
<message><source>Change in Network HRI during its outage</source><translation type="unfinished"/></message>
<message><source>Change in Nodal supply reliability (NSR)</source><translation type="unfinished"/></message>
<message><source>Change in Overall reliability (ORI)</source><translation type="unfinished"/></message>
<message><source>Change in Probability of sufficient supply</source><translation type="unfinished"/></message>
<message><source>Change in Reachability</source><translation type="unfinished"/></message>
<message><source>Change in Risk</source><translation type="unfinished"/></message>
<message><source>Change in Share cut off</source><translation type="unfinished"/></message>
<message><source>Change in Volume lost per break</source><translation type="unfinished"/></message>
<message><source>Change in Volume that a junction misses</source><translation type="unfinished"/></message>
<message><source>Changed EPANET file</source><translation type="unfinished"/></message>
<message><source>Check BREAK_DATE_FIELD. A date needs a year of four digits.</source><translation type="unfinished"/></message>
<message><source>Check BREAK_PIPE_FIELD and PIPE_ID_FIELD. The pipes have ids such as {ids!r}.</source><translation type="unfinished"/></message>
<message><source>Check the CRS of the two layers, and BREAK_SNAP_M.</source><translation type="unfinished"/></message>
<message><source>Check the network</source><translation type="unfinished"/></message>
<message><source>Check this</source><translation type="unfinished"/></message>
<message><source>Chezy-Manning n</source><translation type="unfinished"/></message>
<message><source>Choose the folder 'wheels'</source><translation type="unfinished"/></message>
<message><source>Choose the network first, on the Network tab.</source><translation type="unfinished"/></message>
<message><source>Choose the unit if it cannot be told from the name of the demand field.</source><translation type="unfinished"/></message>
<message><source>Choose the unit if it cannot be told from the name or the values of the diameter field. A value that has its own unit, such as 150 mm, keeps that unit.</source><translation type="unfinished"/></message>
<message><source>Choose the unit if it cannot be told from the names of the length, elevation and level fields.</source><translation type="unfinished"/></message>
<message><source>Click a junction</source><translation type="unfinished"/></message>
<message><source>Click a junction on the map to see its minutes without water a year, and which pipes cause them.</source><translation type="unfinished"/></message>
<message><source>Click a pipe</source><translation type="unfinished"/></message>
<message><source>Click a pipe on the map to see which valves to close and who loses water. If one of those valves is stuck, click it to see the larger shut-off.</source><translation type="unfinished"/></message>
<message><source>Click assets</source><translation type="unfinished"/></message>
<message><source>Click on the map near the junction. The point is used only if you enter no id.</source><translation type="unfinished"/></message>
<message><source>Click on the map near the pipe that breaks. The point is used only if you enter no id.</source><translation type="unfinished"/></message>
<message><source>Click on the map near the target junction. The point is used only if you enter no id.</source><translation type="unfinished"/></message>
<message><source>Click pipes, pumps, valves, tanks or sources on the map to take them out. Click one again to put it back. You can also add a selection, such as a flood zone, or cut the power.</source><translation type="unfinished"/></message>
<message><source>Click the two ends of a link main on the map. For a valve or a tank, click once.</source><translation type="unfinished"/></message>
<message><source>Close</source><translation type="unfinished"/></message>
<message><source>Closed valves and pipes to open, so that customers are supplied from another side</source><translation type="unfinished"/></message>
<message><source>Closed valves that save minutes</source><translation type="unfinished"/></message>
<message><source>Closes each pipe, pump and valve in turn at the hour of peak demand, and maps who loses water.</source><translation type="unfinished"/></message>
<message><source>Compare budgets</source><translation type="unfinished"/></message>
<message><source>Compare budgets…</source><translation type="unfinished"/></message>
<message><source>Compare events from a table</source><translation type="unfinished"/></message>
<message><source>Compare two results</source><translation type="unfinished"/></message>
<message><source>Compare with</source><translation type="unfinished"/></message>
<message><source>Computing</source><translation type="unfinished"/></message>
<message><source>Concentration at least the limit</source><translation type="unfinished"/></message>
<message><source>Concentration at most the limit</source><translation type="unfinished"/></message>
<message><source>Confidence</source><translation type="unfinished"/></message>
<message><source>Connection to a source</source><translation type="unfinished"/></message>
<message><source>Consequence class</source><translation type="unfinished"/></message>
<message><source>Consequence of a break</source><translation type="unfinished"/></message>
<message><source>Contours</source><translation type="unfinished"/></message>
<message><source>Control valves</source><translation type="unfinished"/></message>
<message><source>Control valves that also isolate</source><translation type="unfinished"/></message>
<message><source>Converts an EPANET file into a GeoPackage of layers in metric units, which you can edit and analyse.</source><translation type="unfinished"/></message>
<message><source>Correct the curve: each point is a level, and the volume of water up to that level.</source><translation type="unfinished"/></message>
<message><source>Correct the value, or clear it.</source><translation type="unfinished"/></message>
<message><source>Corrects how a kind, a status, a material or a diameter is read. Each row has a layer (such as pipes, isolation_valves, register or breaks), a field, a value, and the word to read in its place. An example is: pipes, function, Stub, service. “Check the network” lists how the values are read now.</source><translation type="unfinished"/></message>
<message><source>Corridor around the pipes (m)</source><translation type="unfinished"/></message>
<message><source>Cost</source><translation type="unfinished"/></message>
<message><source>Cost of a new valve</source><translation type="unfinished"/></message>
<message><source>Cost of a new valve (money)</source><translation type="unfinished"/></message>
<message><source>Cost of a repair</source><translation type="unfinished"/></message>
<message><source>Cost of a repair (money)</source><translation type="unfinished"/></message>
<message><source>Cost of being early</source><translation type="unfinished"/></message>
<message><source>Cost of doing every job five years later, which is negative if waiting is cheaper</source><translation type="unfinished"/></message>
<message><source>Cost of doing jobs before they are due</source><translation type="unfinished"/></message>
<message><source>Cost of leaked water</source><translation type="unfinished"/></message>
<message><source>Cost of leaked water (money per m³)</source><translation type="unfinished"/></message>
<message><source>Cost of one break</source><translation type="unfinished"/></message>
<message><source>Cost of renewal</source><translation type="unfinished"/></message>
<message><source>Cost of the chosen works in each year of their lives, with interest</source><translation type="unfinished"/></message>
<message><source>Cost of the plan</source><translation type="unfinished"/></message>
<message><source>Cost of undelivered water</source><translation type="unfinished"/></message>
<message><source>Cost of undelivered water (money per m³)</source><translation type="unfinished"/></message>
<message><source>Cost of waiting five years</source><translation type="unfinished"/></message>
<message><source>Cost per metre</source><translation type="unfinished"/></message>
<message><source>Costs</source><translation type="unfinished"/></message>
<message><source>Costs and budget</source><translation type="unfinished"/></message>
<message><source>Count a junction as supplied if it is connected to a tank. This applies to results that rest only on the connections. Hydraulic simulations ignore it.</source><translation type="unfinished"/></message>
<message><source>Creates a small town on which you can try Mainstay, or one of the networks from the research papers.</source><translation type="unfinished"/></message>
<message><source>Criticality: risk and customer minutes</source><translation type="unfinished"/></message>
<message><source>Currency</source><translation type="unfinished"/></message>
<message><source>Customer minutes</source><translation type="unfinished"/></message>
<message><source>Customer minutes saved</source><translation type="unfinished"/></message>
<message><source>Customers</source><translation type="unfinished"/></message>
<message><source>Customers affected</source><translation type="unfinished"/></message>
<message><source>Customers cut off downstream</source><translation type="unfinished"/></message>
<message><source>Customers downstream who get water again before the repair, through those openings</source><translation type="unfinished"/></message>
<message><source>Customers field of the log</source><translation type="unfinished"/></message>
<message><source>Customers off</source><translation type="unfinished"/></message>
<message><source>Customers that the log covers</source><translation type="unfinished"/></message>
<message><source>Customers who are connected to a source</source><translation type="unfinished"/></message>
<message><source>Customers who lose their water at any time</source><translation type="unfinished"/></message>
<message><source>Customers who lose their water later</source><translation type="unfinished"/></message>
<message><source>Customers who only lose pressure</source><translation type="unfinished"/></message>
<message><source>Customers without water inside the shut-off</source><translation type="unfinished"/></message>
<message><source>Cut off</source><translation type="unfinished"/></message>
<message><source>Cut the power</source><translation type="unfinished"/></message>
<message numerus="yes"><source>Cuts of up to {count} components were searched for. A pipe that is in none of them has NULL as its smallest cut.</source><translation type="unfinished"><numerusform/></translation></message>
<message><source>Darcy-Weisbach (mm)</source><translation type="unfinished"/></message>
<message><source>Date field of the breaks</source><translation type="unfinished"/></message>
<message><source>Date field of the log</source><translation type="unfinished"/></message>
<message><source>Days simulated first, for the water quality</source><translation type="unfinished"/></message>
<message><source>Days simulated for its outage</source><translation type="unfinished"/></message>
<message><source>Decompose into trees, bridges and blocks</source><translation type="unfinished"/></message>
<message><source>Delete this event.</source><translation type="unfinished"/></message>
<message><source>Delete this event? That cannot be undone.</source><translation type="unfinished"/></message>
<message><source>Demand and pressure</source><translation type="unfinished"/></message>
<message><source>Demand downstream</source><translation type="unfinished"/></message>
<message><source>Demand field of the customers</source><translation type="unfinished"/></message>
<message><source>Demand field of the junctions</source><translation type="unfinished"/></message>
<message><source>Demand inside</source><translation type="unfinished"/></message>
<message><source>Demand junctions whose pressure is too low although nothing has failed</source><translation type="unfinished"/></message>
<message><source>Demand shut off</source><translation type="unfinished"/></message>
<message><source>Demand that depends on it</source><translation type="unfinished"/></message>
<message><source>Details</source><translation type="unfinished"/></message>
<message><source>Deuerlein et al. (2009), bridge system</source><translation type="unfinished"/></message>
<message><source>Deuerlein et al. (2009), rhombus</source><translation type="unfinished"/></message>
<message><source>Diameter (mm)</source><translation type="unfinished"/></message>
<message><source>Diameter field</source><translation type="unfinished"/></message>
<message><source>Differences</source><translation type="unfinished"/></message>
<message><source>Direction of links</source><translation type="unfinished"/></message>
<message><source>Discount rate</source><translation type="unfinished"/></message>
<message><source>Discount rate (% a year)</source><translation type="unfinished"/></message>
<message><source>Divides the network into segments, which are the areas between isolation valves.</source><translation type="unfinished"/></message>
<message><source>Double failures to add (count)</source><translation type="unfinished"/></message>
<message><source>Draw a remedy</source><translation type="unfinished"/></message>
<message><source>Draw the pipes that have no match or a doubtful one, and get the table of matches to correct.</source><translation type="unfinished"/></message>
<message><source>Draw the project's base map</source><translation type="unfinished"/></message>
<message><source>Draws a junction result as a raster and as contour lines.</source><translation type="unfinished"/></message>
<message><source>Draws the raster, tile and polygon layers that are switched on in the project. They are printed in pale colours under the network.</source><translation type="unfinished"/></message>
<message><source>Due</source><translation type="unfinished"/></message>
<message><source>During the run, it got a table of your own that has the name of a result.</source><translation type="unfinished"/></message>
<message><source>EPANET cannot read '{file}': {reason}. Correct the file. {earlier}</source><translation type="unfinished"/></message>
<message><source>EPANET cannot work in the temporary folder '{folder}'. Under Settings &gt; Options &gt; System &gt; Environment, set TMPDIR to a folder that you can write in. Its path must have only English letters. Then restart QGIS.</source><translation type="unfinished"/></message>
<message numerus="yes"><source>EPANET could not solve the backfeed for {count} outages ({names!r}). They count as if nothing were opened, so the risk and the minutes may be too high. Check the model there in EPANET.</source><translation type="unfinished"><numerusform/></translation></message>
<message><source>EPANET could not solve the backfeed. It counts as if nothing were opened, so the loss may be too high. Check the model there in EPANET.</source><translation type="unfinished"/></message>
<message><source>EPANET could not solve the days in which the water quality settles. So FDQ is NULL. Lower WARM_UP_DAYS.</source><translation type="unfinished"/></message>
<message numerus="yes"><source>EPANET could not solve the fire flow at {count} hydrants ({ids!r:3}). Their results are empty. Check the model there in EPANET.</source><translation type="unfinished"><numerusform/></translation></message>
<message numerus="yes"><source>EPANET could not solve the power cut with a generator at {count} stations ({ids!r}). Their savings are left empty. Check the model there in EPANET.</source><translation type="unfinished"><numerusform/></translation></message>
<message><source>EPANET could not solve this outage to its end. The last solved state is kept for the rest of it, so the real loss may be larger. Check the model there in EPANET.</source><translation type="unfinished"/></message>
<message><source>EPANET could not solve this outage. Only the customers that it disconnects are known, and more may lose water. Check the model there in EPANET.</source><translation type="unfinished"/></message>
<message numerus="yes"><source>EPANET could not solve {count} days. They are left out, so the results may be too good. Check the model in EPANET.</source><translation type="unfinished"><numerusform/></translation></message>
<message numerus="yes"><source>EPANET could not solve {count} of the {total} simulated runs. Such a run counts only the demand that it disconnects, so the results may be too good. Check the model in EPANET.</source><translation type="unfinished"><numerusform/></translation></message>
<message numerus="yes"><source>EPANET could not solve {count} outages to their end ({names}). Each counts what it disconnects, and keeps its last solved state until the repair. If that shows no loss, its results are NULL. The true risk and minutes may be higher, so check the model there in EPANET.</source><translation type="unfinished"><numerusform/></translation></message>
<message numerus="yes"><source>EPANET could not solve {count} pairs of a shut-off and a hydrant. The hours of those hydrants and the counts of those pipes are left empty. Check the model in EPANET at {names!r:3}.</source><translation type="unfinished"><numerusform/></translation></message>
<message numerus="yes"><source>EPANET could not solve {count} shut-offs with a stuck valve to the end. Each counts what it disconnects, and keeps its last solved state until the repair. The true risk may be higher.</source><translation type="unfinished"><numerusform/></translation></message>
<message numerus="yes"><source>EPANET does not know the sections {sections}, so they are left out. If a name is misspelt, correct it in the file.</source><translation type="unfinished"><numerusform/></translation></message>
<message><source>EPANET file</source><translation type="unfinished"/></message>
<message><source>EPANET finds no solution for the network at hour {hour}, even without a break. Export it, and run it in EPANET to see which element is unstable.</source><translation type="unfinished"/></message>
<message><source>EPANET finds no solution for the network, even without a break. Export it, and run it in EPANET to see which element is unstable.</source><translation type="unfinished"/></message>
<message numerus="yes"><source>EPANET found no solution for {count} closures at {demand} ({names}). Each counts only what it disconnects. If that is nothing, its results are NULL. Check the model there in EPANET.</source><translation type="unfinished"><numerusform/></translation></message>
<message><source>EPANET refuses the network: {reason}</source><translation type="unfinished"/></message>
<message><source>EVENTS: the table '{layer}' has no polygons, and none of the fields 'out', 'power_cut' and 'fire_at'. Its fields are {fields!r:12}.</source><translation type="unfinished"/></message>
<message><source>EVENTS: the table '{layer}' has no rows.</source><translation type="unfinished"/></message>
<message><source>Each break is tested at the same hour, and counts for its whole repair. Every valve closes, and the crew opens none. Failures of pumps and sources are not counted.</source><translation type="unfinished"/></message>
<message><source>Each break is tried at these times, and the results are averaged. Enter hours from the start of the model, separated by commas. If empty, they are 0, 6, 12 and 18. If the model's days differ, they are spread over all its days.</source><translation type="unfinished"/></message>
<message><source>Each day starts with the model's own initial water quality, as in Ostfeld et al. (2002). To start from the long-term state instead, set WARM_UP_DAYS.</source><translation type="unfinished"/></message>
<message><source>Each failure condition was simulated for {fewest} to {most} of the {asked} days. A condition got more days if it is likely, or if it did harm on a trial day.</source><translation type="unfinished"/></message>
<message><source>Each failure lasts from 1 hour to this many hours, and ends at midnight at the latest. It plays no part when each pipe's break rate is used.</source><translation type="unfinished"/></message>
<message><source>Each hydrant is tested alone, at hour {hour:g} of the model. The customers draw the demand of that hour, and the tanks and pumps stay as they are then. The loss of pressure in the hydrant itself is not counted.</source><translation type="unfinished"/></message>
<message><source>Each job is shut off all at once, and every valve closes. Pressures are not checked, nor how long tanks last. Check a long shut-off with “What if”.</source><translation type="unfinished"/></message>
<message><source>Each junction gets its nodal supply reliability (NSR). That is the probability that it is connected to a source, times the share of its demand that it gets. Each pipe gets its hydraulic importance, which is the share of the delivery that is lost without it. The method is that of Deuerlein et al. (2009).</source><translation type="unfinished"/></message>
<message><source>Each junction's demand is changed at random by up to this fraction, in each step of its pattern. With 0.1, it lies between 90% and 110% of the model's demand.</source><translation type="unfinished"/></message>
<message><source>Each list shows only its first {:,} rows. Use Export to get them all.</source><translation type="unfinished"/></message>
<message><source>Each page has a map over the project's base map, the quantities by diameter, the valves to close for the works, the customers to notify, and the hydrants that are out of use. The workbook has the schedule and the full lists.</source><translation type="unfinished"/></message>
<message><source>Each pipe's break rate and repair time</source><translation type="unfinished"/></message>
<message><source>Each pipe, pump, control valve and source is taken out of service in turn, until it is repaired. Meanwhile the tanks drain and the controls act. If you give isolation valves, a break shuts off all the pipes up to the nearest valves. Without a hydraulic model, a break affects only the customers that it disconnects.</source><translation type="unfinished"/></message>
<message><source>Edit assumptions…</source><translation type="unfinished"/></message>
<message><source>Edit costs…</source><translation type="unfinished"/></message>
<message><source>Effect</source><translation type="unfinished"/></message>
<message><source>Effort (factor)</source><translation type="unfinished"/></message>
<message><source>Elevation field of the junctions</source><translation type="unfinished"/></message>
<message><source>Elevation model</source><translation type="unfinished"/></message>
<message><source>Encoding of the EPANET file</source><translation type="unfinished"/></message>
<message><source>End node field</source><translation type="unfinished"/></message>
<message><source>Enter a number of years to get the probability that the supply survives that whole period without any repair. If empty, the probabilities are for a random moment, and breaks are repaired.</source><translation type="unfinished"/></message>
<message><source>Enter amounts separated by commas, without thousands separators, such as 250000, 500000. A budget of 0 is always added. If empty, they range from half to four times the budget that keeps the breaks at today's number.</source><translation type="unfinished"/></message>
<message><source>Enter the junction's id, or click on it in the map. You can also do this with one click in the Mainstay panel.</source><translation type="unfinished"/></message>
<message><source>Enter the pipe's id, or click on it in the map. You can also do this with one click in the Mainstay panel.</source><translation type="unfinished"/></message>
<message><source>Enter whole hours, separated by commas. For each value, failures are simulated that last from 1 hour up to that value.</source><translation type="unfinished"/></message>
<message><source>Entered for this run</source><translation type="unfinished"/></message>
<message><source>Equal</source><translation type="unfinished"/></message>
<message><source>Equipment</source><translation type="unfinished"/></message>
<message><source>Equipment results</source><translation type="unfinished"/></message>
<message><source>Essential</source><translation type="unfinished"/></message>
<message><source>Estimates how often each pipe breaks, from its material, diameter and age, and from its own past breaks.</source><translation type="unfinished"/></message>
<message><source>Event</source><translation type="unfinished"/></message>
<message><source>Event {}</source><translation type="unfinished"/></message>
<message><source>Events</source><translation type="unfinished"/></message>
<message><source>Events that could be run</source><translation type="unfinished"/></message>
<message><source>Every junction is tested. To test your hydrants, choose them on the Network tab.</source><translation type="unfinished"/></message>
<message><source>Every valve is assumed to close. So the existing valves are ranked by the risk that each would add if it were stuck, and the saving from exercising them is NULL. To get that saving, set VALVE_FAILURE or give the valves a field 'p_close'.</source><translation type="unfinished"/></message>
<message><source>Example network</source><translation type="unfinished"/></message>
<message><source>Exercising</source><translation type="unfinished"/></message>
<message><source>Expected breaks a year at today's rates</source><translation type="unfinished"/></message>
<message><source>Expected time: at least {low} more.</source><translation type="unfinished"/></message>
<message><source>Expected time: between {low} and {high} more.</source><translation type="unfinished"/></message>
<message><source>Export</source><translation type="unfinished"/></message>
<message><source>Export an EPANET file</source><translation type="unfinished"/></message>
<message><source>Extra demand lost if it sticks</source><translation type="unfinished"/></message>
<message numerus="yes"><source>FAILED_VALVES: there is no isolation valve with the ids {ids!r}.</source><translation type="unfinished"><numerusform/></translation></message>
<message numerus="yes"><source>FAILED_VALVES: {count} valves around this shut-off have the id '{id}'. Name the stuck one as the list of valves does: {choices!r}.</source><translation type="unfinished"><numerusform/></translation></message>
<message><source>FDD</source><translation type="unfinished"/></message>
<message><source>FDD (fraction of delivered demand) is the share of the time in which a junction gets at least a set part of its demand, which is 90% unless you changed it.</source><translation type="unfinished"/></message>
<message><source>FDD standard error</source><translation type="unfinished"/></message>
<message><source>FDQ</source><translation type="unfinished"/></message>
<message><source>FDQ (fraction of delivered quality) is the share of the time in which the water at a junction meets the quality limit. The limit is stated under “Assumed”.</source><translation type="unfinished"/></message>
<message><source>FDQ standard error</source><translation type="unfinished"/></message>
<message><source>FDV</source><translation type="unfinished"/></message>
<message><source>FDV (fraction of delivered volume) is the water that a junction gets, as a share of its demand. Both failures and low pressure reduce it.</source><translation type="unfinished"/></message>
<message numerus="yes"><source>FDV and FDD count every outage by its own rate. For FDQ and for the random changes in demand, {count} days were simulated: {runs}.</source><translation type="unfinished"><numerusform/></translation></message>
<message><source>FDV standard error</source><translation type="unfinished"/></message>
<message><source>FIRE_AT: more than one junction or hydrant has the id '{id}'. Put the kind first, as in 'junction {id}' or 'hydrant {id}'. If two hydrants share the id, name the nearest junction.</source><translation type="unfinished"/></message>
<message><source>FIRE_AT: there is no junction or hydrant with the id '{id}'.</source><translation type="unfinished"/></message>
<message><source>FROM_YEAR is {first:d}, which is after TO_YEAR, {last:d}. Correct one of them.</source><translation type="unfinished"/></message>
<message><source>Failure model</source><translation type="unfinished"/></message>
<message><source>Features</source><translation type="unfinished"/></message>
<message><source>Features of the layer '{layer}' were moved or deleted during the run.</source><translation type="unfinished"/></message>
<message><source>Features that are in both layers</source><translation type="unfinished"/></message>
<message><source>Features that are in only one of the layers</source><translation type="unfinished"/></message>
<message><source>Features to take out</source><translation type="unfinished"/></message>
<message><source>Field</source><translation type="unfinished"/></message>
<message><source>Fields of the other layers</source><translation type="unfinished"/></message>
<message><source>Fields of the pipes</source><translation type="unfinished"/></message>
<message><source>File</source><translation type="unfinished"/></message>
<message><source>Fill it in.</source><translation type="unfinished"/></message>
<message><source>Find gaps between pipes and bad values, and mark them on the map.</source><translation type="unfinished"/></message>
<message><source>Find how much water each hydrant can give.</source><translation type="unfinished"/></message>
<message><source>Find layers</source><translation type="unfinished"/></message>
<message><source>Find remedies</source><translation type="unfinished"/></message>
<message><source>Find the cheapest remedies</source><translation type="unfinished"/></message>
<message><source>Find what is due, and choose the jobs for the budget.</source><translation type="unfinished"/></message>
<message><source>Finds how much water each hydrant can give for a fire, and which hydrants fall short.</source><translation type="unfinished"/></message>
<message><source>Finds the best places for new isolation valves, and ranks the existing valves for exercising.</source><translation type="unfinished"/></message>
<message><source>Finds the cheapest way to cut the minutes without water: link mains, twins, storage, standby, valves or renewal.</source><translation type="unfinished"/></message>
<message><source>Finds the pipes that would cut off the supply if they failed, alone or together.</source><translation type="unfinished"/></message>
<message><source>Finds the problems in your network data, and marks each one with a point and a sentence that explains it.</source><translation type="unfinished"/></message>
<message><source>Finds the year in which each main is due for renewal, and chooses the jobs that a yearly budget should pay for.</source><translation type="unfinished"/></message>
<message><source>Finds which pipes of your asset register each pipe of your hydraulic model stands for.</source><translation type="unfinished"/></message>
<message><source>Fire at (ids)</source><translation type="unfinished"/></message>
<message><source>Fire flow</source><translation type="unfinished"/></message>
<message><source>Fire flow (l/s)</source><translation type="unfinished"/></message>
<message><source>Fire flow at hydrants</source><translation type="unfinished"/></message>
<message><source>First year</source><translation type="unfinished"/></message>
<message><source>First year of complete records</source><translation type="unfinished"/></message>
<message><source>Fit break rates</source><translation type="unfinished"/></message>
<message><source>Fits the repair times to your own log of interruptions, and compares our minutes without water with yours.</source><translation type="unfinished"/></message>
<message><source>Fitted assumptions</source><translation type="unfinished"/></message>
<message numerus="yes"><source>Fitted to {count} records of interruptions</source><translation type="unfinished"><numerusform/></translation></message>
<message><source>Fixed chance of a failure</source><translation type="unfinished"/></message>
<message><source>Fixed cost of a work site</source><translation type="unfinished"/></message>
<message><source>Fixed cost of a work site (money)</source><translation type="unfinished"/></message>
<message><source>Flow (l/s)</source><translation type="unfinished"/></message>
<message><source>Flow lost during an outage</source><translation type="unfinished"/></message>
<message><source>Folder for resuming a run</source><translation type="unfinished"/></message>
<message><source>For NSR and hydraulic importance, tanks keep their level and standby pumps stay off. So a main that only fills a tank shows no hydraulic importance. The risk, the minutes and FDV do let tanks drain.</source><translation type="unfinished"/></message>
<message><source>For a power cut: one point for each station, with the most useful generator first. It has the volume (gen_m3) and the customers (gen_cust) that a generator there alone would save, and the volume that is lost if only this station has none (only_m3).</source><translation type="unfinished"/></message>
<message><source>For each budget, and for doing nothing, the report has charts of the breaks, the minutes without water, the risk, the age of the pipes and the total cost. It also gives the budget that keeps the breaks at today's number.</source><translation type="unfinished"/></message>
<message><source>For each repair time that you enter, it gives the mean fraction of delivered volume (FDV), fraction of delivered demand (FDD) and fraction of delivered quality (FDQ). The report shows them in a chart.</source><translation type="unfinished"/></message>
<message><source>For each result that both layers have, the output has a field whose name starts with d_. It holds the value after, minus the value before. On the map, light blue is better, and orange to dark purple is worse.</source><translation type="unfinished"/></message>
<message><source>For each segment it gives the number of valves to close, and the demand that is cut off inside it and downstream. For each valve it gives the extra demand that is cut off if the valve sticks. If you give customers, or the junctions have a field 'customers' or 'population', it also counts the customers without water.</source><translation type="unfinished"/></message>
<message><source>For how long everything stays out of service. To see how long the tanks last, enter a long time.</source><translation type="unfinished"/></message>
<message><source>For how long the fire flow is drawn, from the start of the event. Two hours is usual. If empty, the fire lasts as long as the event. It never lasts longer.</source><translation type="unfinished"/></message>
<message><source>For the map on page {}.</source><translation type="unfinished"/></message>
<message><source>For the maps on pages {}.</source><translation type="unfinished"/></message>
<message><source>For two renewal plans, the report lists the jobs that were added, dropped or moved, and why. Give the pipe results of the two plans for the fullest reasons. If you give their jobs, the output is that list.</source><translation type="unfinished"/></message>
<message><source>For two renewal plans: one line feature for each job that was added, dropped or moved, with the reason.</source><translation type="unfinished"/></message>
<message><source>Fraction of delivered demand (FDD)</source><translation type="unfinished"/></message>
<message><source>Fraction of delivered demand (FDD), averaged over the demand junctions</source><translation type="unfinished"/></message>
<message><source>Fraction of delivered demand, leaving out junctions that no source ever reaches</source><translation type="unfinished"/></message>
<message><source>Fraction of delivered quality (FDQ)</source><translation type="unfinished"/></message>
<message><source>Fraction of delivered quality (FDQ) on a day without a failure, after the works</source><translation type="unfinished"/></message>
<message><source>Fraction of delivered quality (FDQ) on a day without a failure, today</source><translation type="unfinished"/></message>
<message><source>Fraction of delivered quality (FDQ), averaged over the demand junctions</source><translation type="unfinished"/></message>
<message><source>Fraction of delivered volume (FDV)</source><translation type="unfinished"/></message>
<message><source>Fraction of delivered volume (FDV), averaged over the demand junctions</source><translation type="unfinished"/></message>
<message><source>Fraction of delivered volume, leaving out junctions that no source ever reaches</source><translation type="unfinished"/></message>
<message><source>Free some space on that drive, or choose another place.</source><translation type="unfinished"/></message>
<message><source>Free the stuck valves</source><translation type="unfinished"/></message>
<message><source>From a folder…</source><translation type="unfinished"/></message>
<message><source>From the assumptions, as in the other analyses</source><translation type="unfinished"/></message>
<message><source>From the data</source><translation type="unfinished"/></message>
<message><source>From the field names</source><translation type="unfinished"/></message>
<message><source>From the table by material</source><translation type="unfinished"/></message>
<message><source>Generators</source><translation type="unfinished"/></message>
<message><source>GeoPackage</source><translation type="unfinished"/></message>
<message><source>Give a Network, the path of an EPANET file, a dict of GeoDataFrames, or a WNTR model.</source><translation type="unfinished"/></message>
<message><source>Give a dict with one entry for each row.</source><translation type="unfinished"/></message>
<message><source>Give amounts separated by commas, without marks between the thousands, such as 500000, 1000000.</source><translation type="unfinished"/></message>
<message><source>Give an EPANET file, or your layers. With layers you need at least the pipes and one reservoir or tank. The results depend strongly on the repair times and the break rates. Give your break records, and check the assumptions under the advanced parameters.</source><translation type="unfinished"/></message>
<message><source>Give any of these words, or their positions from 0: {words}.</source><translation type="unfinished"/></message>
<message><source>Give each diameter in mm once, with its hours after a colon, such as '0: 8, 300: 16'. The hours can be at most 8,760.</source><translation type="unfinished"/></message>
<message><source>Give each material once, with its break rate after a colon, such as 'CI: 0.18, PVC: 0.02'.</source><translation type="unfinished"/></message>
<message><source>Give each size once, with its price after a colon, such as '100: 300, 600: 1300'. Write no marks between the thousands.</source><translation type="unfinished"/></message>
<message><source>Give either INP or layers, but not both. Only ISOLATION_VALVES and CUSTOMERS can be added to a file.</source><translation type="unfinished"/></message>
<message><source>Give four rising numbers, with commas between them and no marks between the thousands.</source><translation type="unfinished"/></message>
<message><source>Give hours separated by commas, such as 0, 6, 12.5, or leave it empty.</source><translation type="unfinished"/></message>
<message numerus="yes"><source>Give rows of {count} texts: {headers}.</source><translation type="unfinished"><numerusform/></translation></message>
<message><source>Give the model either as INP or as MODEL_PIPES, and not as both.</source><translation type="unfinished"/></message>
<message><source>Give the network that the plan was made for, with its isolation valves, customers and hydrants. To print only some jobs, enter a year, or select them.</source><translation type="unfinished"/></message>
<message><source>Give two layers of junction results, or two layers of pipe results. Features are paired by their id, or otherwise by their geometry.</source><translation type="unfinished"/></message>
<message><source>Give whole hours up to {longest}, separated by commas, such as 2, 8, 24.</source><translation type="unfinished"/></message>
<message><source>Gives the probability that the pipes in service have enough capacity for the demand, at each junction and for the whole network.</source><translation type="unfinished"/></message>
<message><source>Go back to the preset, without a file or own values.</source><translation type="unfinished"/></message>
<message><source>Go back to the shut-off in which every valve closes.</source><translation type="unfinished"/></message>
<message><source>Good day for a junction (0 to 1)</source><translation type="unfinished"/></message>
<message><source>Good day for the network (0 to 1)</source><translation type="unfinished"/></message>
<message><source>Growth of the break rates, according to the records (% a year)</source><translation type="unfinished"/></message>
<message><source>Guaranteed lower bound of the probability that all demands are met</source><translation type="unfinished"/></message>
<message><source>Guaranteed upper bound of the probability that all demands are met</source><translation type="unfinished"/></message>
<message><source>Guzynin and Guzynin, ring network</source><translation type="unfinished"/></message>
<message><source>HPI</source><translation type="unfinished"/></message>
<message><source>HRI</source><translation type="unfinished"/></message>
<message><source>HRI (hydraulic reliability index) is the share of days on which enough water is delivered, when demand varies at random and nothing fails.</source><translation type="unfinished"/></message>
<message><source>Hazen-Williams C</source><translation type="unfinished"/></message>
<message><source>Head field of the reservoirs</source><translation type="unfinished"/></message>
<message><source>Highest pressure at any demand junction after the works (m of water)</source><translation type="unfinished"/></message>
<message><source>Highest pressure at any demand junction today (m of water)</source><translation type="unfinished"/></message>
<message><source>Hour of the model that was analysed</source><translation type="unfinished"/></message>
<message><source>Hour to analyse (h)</source><translation type="unfinished"/></message>
<message><source>Hours a year in which breaks take the fire flow away, averaged over the hydrants that pass</source><translation type="unfinished"/></message>
<message><source>Hours at which a break starts (h)</source><translation type="unfinished"/></message>
<message><source>Hours field of the log</source><translation type="unfinished"/></message>
<message><source>Hours left</source><translation type="unfinished"/></message>
<message><source>Hours lost</source><translation type="unfinished"/></message>
<message><source>Hours until a customer who is not cut off loses water</source><translation type="unfinished"/></message>
<message><source>Hours until the water is lost</source><translation type="unfinished"/></message>
<message><source>How fast a break rate grows. It applies to new pipes, and to pipes that have no value in the field 'ageing'. The default is an assumption. “Fit break rates” gives the value for your network.</source><translation type="unfinished"/></message>
<message><source>How fast the break rate of this material grows, according to the break records. It is empty without them. The renewal plan reads this field.</source><translation type="unfinished"/></message>
<message><source>How long the simulation continues after the repair. Customers can still be short of water while the tanks refill.</source><translation type="unfinished"/></message>
<message><source>How many times in a year a break of this pipe leaves the junction without water.</source><translation type="unfinished"/></message>
<message><source>How many times in a year the junction is expected to lose its water because of pipe breaks.</source><translation type="unfinished"/></message>
<message><source>How much a junction's demand varies in one interval: its standard deviation divided by its mean.</source><translation type="unfinished"/></message>
<message><source>How much each junction counts when the junctions' supply reliability is averaged over the network.</source><translation type="unfinished"/></message>
<message><source>How much less likely it is that every demand junction is connected while this pipe or equipment is out of service.</source><translation type="unfinished"/></message>
<message><source>How much the repair time varies from break to break, as the standard deviation of its logarithm. Its mean stays the same. With 0.5, one repair in twenty takes twice the mean or longer. With 0, every repair takes the mean time. The spread matters where long repairs empty a tank.</source><translation type="unfinished"/></message>
<message><source>How much the risk rises while this valve cannot be closed, and all the others can.</source><translation type="unfinished"/></message>
<message><source>How much the risk would fall if this valve were certain to close. It is empty unless you give the probability that valves stick.</source><translation type="unfinished"/></message>
<message><source>How much work is spent on simulating the failures when “Skip calculations that hardly matter” is on. A value of 2 takes about twice as long as 1, and gives smaller errors.</source><translation type="unfinished"/></message>
<message><source>How often</source><translation type="unfinished"/></message>
<message><source>How often the job stays in the plan when the break rates vary within their uncertainty.</source><translation type="unfinished"/></message>
<message><source>How the water that a break loses is calculated. Over time, the tanks drain and the controls act. The steady calculation is faster, but it assumes that tanks never drain, so it misses the risk of the mains that fill them.</source><translation type="unfinished"/></message>
<message><source>How values were read</source><translation type="unfinished"/></message>
<message><source>Hydrant results</source><translation type="unfinished"/></message>
<message><source>Hydrants</source><translation type="unfinished"/></message>
<message><source>Hydrants by the pipes that they depend on</source><translation type="unfinished"/></message>
<message><source>Hydrants that cannot give the needed flow</source><translation type="unfinished"/></message>
<message><source>Hydrants that depend on it</source><translation type="unfinished"/></message>
<message><source>Hydrants that fail because a customer elsewhere would lose too much pressure</source><translation type="unfinished"/></message>
<message><source>Hydrants that were tested</source><translation type="unfinished"/></message>
<message><source>Hydraulic gradient (m/m)</source><translation type="unfinished"/></message>
<message><source>Hydraulic importance</source><translation type="unfinished"/></message>
<message><source>Hydraulic performance (HPI)</source><translation type="unfinished"/></message>
<message><source>Hydraulic reliability (HRI)</source><translation type="unfinished"/></message>
<message><source>Hydraulic results are kept here, so that another run with different rates, costs or budgets is much faster. If empty, QGIS uses a folder in your profile, and the Python library keeps nothing.</source><translation type="unfinished"/></message>
<message><source>IN_SERVICE: no pipe has '{words}' in the field '{field}'. Its values are {values!r:10}.</source><translation type="unfinished"/></message>
<message><source>Id field of the junctions</source><translation type="unfinished"/></message>
<message><source>Id field of the pipes</source><translation type="unfinished"/></message>
<message><source>Ids that EPANET cannot accept are changed, and parts that no source reaches are left out. The log lists both.</source><translation type="unfinished"/></message>
<message><source>If a shut-off grows to three segments or more, its backfeed is that of its worst two.</source><translation type="unfinished"/></message>
<message><source>If a shut-off grows to three segments or more, the loss of pressure is that of its worst two. In our benchmarks, that made the risk up to 4% too low.</source><translation type="unfinished"/></message>
<message><source>If it is open in another program, close it.</source><translation type="unfinished"/></message>
<message><source>If stuck</source><translation type="unfinished"/></message>
<message><source>If the ids in the EPANET file show the wrong letters, enter its code page, such as cp1251. If empty, it is detected.</source><translation type="unfinished"/></message>
<message><source>If the model has no demand patterns, assume a typical daily curve with a morning peak. The peak is higher where fewer people are served. If this is off, the mean demand is the same all day.</source><translation type="unfinished"/></message>
<message><source>If these are breaks of the present pipes, the rates are too low. The table of unmatched breaks lists the records to correct.</source><translation type="unfinished"/></message>
<message><source>If this computer has no internet connection, run the commands below on a computer of the same kind that has one. Copy the folder 'wheels' to this computer, and choose 'From a folder'.</source><translation type="unfinished"/></message>
<message><source>If you have no records, choose where the rates come from in “Rates without records”.</source><translation type="unfinished"/></message>
<message><source>If your isolation valves are in the EPANET file, set “Control valves that also isolate” under the advanced parameters.</source><translation type="unfinished"/></message>
<message><source>If your sources have different water, give each reservoir the fields 'quality', q_low and q_high. A junction can have its own limit in the field q_limit.</source><translation type="unfinished"/></message>
<message><source>Impacts by outage and junction</source><translation type="unfinished"/></message>
<message><source>Import an EPANET file</source><translation type="unfinished"/></message>
<message><source>Import as layers</source><translation type="unfinished"/></message>
<message><source>Importance</source><translation type="unfinished"/></message>
<message><source>Importance for connectivity</source><translation type="unfinished"/></message>
<message><source>In layer '{layer}', Mainstay reads {fields:9}.</source><translation type="unfinished"/></message>
<message><source>In the area, take out only the pumps, tanks and sources. Use this for a flood, in which buried pipes and valves usually keep working.</source><translation type="unfinished"/></message>
<message><source>In the back-test, the pipes with the highest rates had no more breaks than chance could give. The records may be too few to rank single pipes. Compare groups of pipes instead, and look at the lower and upper bound of each rate.</source><translation type="unfinished"/></message>
<message numerus="yes"><source>In {count} outages, an opening that would help is not made, because it would raise a customer's pressure by more than {rise:g} m. BACKFEED_RISE_M sets that limit.</source><translation type="unfinished"><numerusform/></translation></message>
<message><source>Install</source><translation type="unfinished"/></message>
<message><source>Install Python packages…</source><translation type="unfinished"/></message>
<message><source>Install these Python packages?</source><translation type="unfinished"/></message>
<message><source>Installation year or date field</source><translation type="unfinished"/></message>
<message><source>Installing Python packages for Mainstay</source><translation type="unfinished"/></message>
<message><source>Installing in the background. It takes about a minute.</source><translation type="unfinished"/></message>
<message><source>Install…</source><translation type="unfinished"/></message>
<message><source>Interruptions</source><translation type="unfinished"/></message>
<message><source>Interruptions caused</source><translation type="unfinished"/></message>
<message><source>Interruptions from pipe breaks, per customer and year</source><translation type="unfinished"/></message>
<message><source>Intervals in a day</source><translation type="unfinished"/></message>
<message><source>Iso-reliability surface</source><translation type="unfinished"/></message>
<message><source>Isolation valves</source><translation type="unfinished"/></message>
<message><source>It cannot be read as CSV: {reason}.</source><translation type="unfinished"/></message>
<message><source>It cannot help while the main that it joins is shut off. So it may do better beyond the next valve, or together with a new valve.</source><translation type="unfinished"/></message>
<message><source>It crosses a barrier, and its price does not allow for that.</source><translation type="unfinished"/></message>
<message><source>It did not take the result fields.</source><translation type="unfinished"/></message>
<message><source>It finds parts that no source reaches, pipe ends that almost meet, pipes that cross without joining, duplicate pipes, pipes of zero length, and valves that lie on no pipe. It also finds missing or unlikely values.</source><translation type="unfinished"/></message>
<message><source>It has no geometry.</source><translation type="unfinished"/></message>
<message><source>It has no recorded break.</source><translation type="unfinished"/></message>
<message><source>It has no sheet '{sheet}'.</source><translation type="unfinished"/></message>
<message><source>It has no value. Enter a number.</source><translation type="unfinished"/></message>
<message><source>It has to follow the outage of every pipe. If you have already run an assessment with the same settings, it reuses that work and takes only seconds.</source><translation type="unfinished"/></message>
<message numerus="yes"><source>It has {count} recorded breaks (the latest are {dates}).</source><translation type="unfinished"><numerusform/></translation></message>
<message numerus="yes"><source>It has {count} recorded breaks ({dates}).</source><translation type="unfinished"><numerusform/></translation></message>
<message numerus="yes"><source>It has {count} recorded breaks.</source><translation type="unfinished"><numerusform/></translation></message>
<message><source>It has {theirs}, but this program has {ours}.</source><translation type="unfinished"/></message>
<message numerus="yes"><source>It helps most against a failure of '{id}', which today leaves {count} customers without water.</source><translation type="unfinished"><numerusform/></translation></message>
<message numerus="yes"><source>It helps most against breaks such as one on '{id}', which today leaves {count} customers without water.</source><translation type="unfinished"><numerusform/></translation></message>
<message><source>It helps only together with other works of the set.</source><translation type="unfinished"/></message>
<message><source>It is 1 if the demands cannot all be met without this pipe, pump or valve, and otherwise 0.</source><translation type="unfinished"/></message>
<message><source>It is 1 if the valve must be closed, because water can come from its other side. It is 0 if the other side loses its supply anyway.</source><translation type="unfinished"/></message>
<message><source>It is due in {year}.</source><translation type="unfinished"/></message>
<message><source>It is due later than before, because its leakage, its ageing or the interest has changed.</source><translation type="unfinished"/></message>
<message><source>It is due sooner than before, because its leakage, its ageing or the interest has changed.</source><translation type="unfinished"/></message>
<message><source>It is empty.</source><translation type="unfinished"/></message>
<message><source>It is expected to break {often}, and one break costs {cost}.</source><translation type="unfinished"/></message>
<message><source>It is kept in the layer '{}', where you can also edit it.</source><translation type="unfinished"/></message>
<message><source>It is not due until {year}, and renewing it this early costs {cost} more.</source><translation type="unfinished"/></message>
<message><source>It is not due within {years} years, and renewing it this early costs {cost} more.</source><translation type="unfinished"/></message>
<message><source>It is overdue.</source><translation type="unfinished"/></message>
<message><source>It is shorter than the minimum of {least}, because {cause}.</source><translation type="unfinished"/></message>
<message><source>It is taken for a valve, but the network has no isolation valves. So each pipe is assumed to have one at each end already. Choose your valves first. If it is a tank, give it a volume.</source><translation type="unfinished"/></message>
<message><source>It is {facts}.</source><translation type="unfinished"/></message>
<message><source>It joins two pressure zones, so it is normally closed, and is opened only for backfeed.</source><translation type="unfinished"/></message>
<message><source>It keeps nobody in supply who loses water today.</source><translation type="unfinished"/></message>
<message numerus="yes"><source>It leaves {count} customers on tanks that have no feed.</source><translation type="unfinished"><numerusform/></translation></message>
<message><source>It lies near {layers!r}, which causes {part:%} of that cost.</source><translation type="unfinished"/></message>
<message numerus="yes"><source>It lists no more junctions after {count} rows.</source><translation type="unfinished"><numerusform/></translation></message>
<message><source>It must be renewed.</source><translation type="unfinished"/></message>
<message><source>It needs a hydraulic model. A junction with too little pressure gets less than its demand. Only one moment is analysed, so tanks do not drain, and a pump that is off at that hour stays off.</source><translation type="unfinished"/></message>
<message><source>It needs a hydraulic model. Every repair time is tried on the same days and the same failures, so the differences are not due to chance. Ostfeld et al. (2002) call this the lower bound of reliability.</source><translation type="unfinished"/></message>
<message><source>It proposes works of all these kinds, and ranks them by the cost of a minute saved. It then chooses the best set for your budget, or the cheapest set that reaches your target. A full analysis confirms what the set saves, and checks the pressures and the water's quality. The minutes include those from failures of pumps and other equipment.</source><translation type="unfinished"/></message>
<message><source>It saves nothing, because the assumptions let no crew open a closed valve.</source><translation type="unfinished"/></message>
<message><source>It supplies important customers, whose weight makes that water count {times} times.</source><translation type="unfinished"/></message>
<message><source>It was planned for {year}, but the data still show the old pipes.</source><translation type="unfinished"/></message>
<message><source>It was planned for {year}, which is before the later plan starts. Check that it was done.</source><translation type="unfinished"/></message>
<message><source>Its break rate went from {before} to {after} per km and year.</source><translation type="unfinished"/></message>
<message><source>Its diameter is only {size} mm. Enter the diameter in millimetres.</source><translation type="unfinished"/></message>
<message><source>Its field 'remedy' is '{word}'. Write 'link', 'valve', 'storage' or 'standby'.</source><translation type="unfinished"/></message>
<message><source>Its leakage costs {cost} a year.</source><translation type="unfinished"/></message>
<message><source>Its new fields {fields} cannot be deleted.</source><translation type="unfinished"/></message>
<message><source>Its own figures do not explain this. Other jobs now come before it.</source><translation type="unfinished"/></message>
<message><source>Its own figures do not explain this. Other jobs were done or moved, and that left room for it.</source><translation type="unfinished"/></message>
<message><source>Its pipes are no longer in the network.</source><translation type="unfinished"/></message>
<message><source>Its pipes were not in the earlier network.</source><translation type="unfinished"/></message>
<message><source>Its price changed by {change:%}.</source><translation type="unfinished"/></message>
<message numerus="yes"><source>Its price includes {count} new valves on the old main.</source><translation type="unfinished"><numerusform/></translation></message>
<message><source>Its route is a straight-line sketch.</source><translation type="unfinished"/></message>
<message><source>Its top water level is {height} m above that main, so it needs a hill or a tower.</source><translation type="unfinished"/></message>
<message><source>Job</source><translation type="unfinished"/></message>
<message><source>Job sheets</source><translation type="unfinished"/></message>
<message><source>Job sheets (PDF)</source><translation type="unfinished"/></message>
<message><source>Job {job} continues this main in {year}, because each pipe is planned by itself.</source><translation type="unfinished"/></message>
<message><source>Job {job} continues this main in {year}, because no year's budget has room for both.</source><translation type="unfinished"/></message>
<message><source>Job {job} continues this main in {year}, because the two together cost more than one year's budget.</source><translation type="unfinished"/></message>
<message><source>Job {job} in {year} touches it at a branching, but is on another main.</source><translation type="unfinished"/></message>
<message><source>Jobs</source><translation type="unfinished"/></message>
<message><source>Jobs that changed</source><translation type="unfinished"/></message>
<message><source>Jobs that have a sheet</source><translation type="unfinished"/></message>
<message><source>Jobs that only the earlier plan has</source><translation type="unfinished"/></message>
<message><source>Jobs that only the later plan has</source><translation type="unfinished"/></message>
<message><source>Jobs that the two plans have in different years</source><translation type="unfinished"/></message>
<message><source>Joining the features</source><translation type="unfinished"/></message>
<message><source>Junction</source><translation type="unfinished"/></message>
<message><source>Junction '{id}' has no elevation in the field 'elev_m'.</source><translation type="unfinished"/></message>
<message><source>Junction '{id}' has the unlikely elevation {value:g} in the field 'elev_m'.</source><translation type="unfinished"/></message>
<message><source>Junction (id)</source><translation type="unfinished"/></message>
<message><source>Junction results</source><translation type="unfinished"/></message>
<message><source>Junctions</source><translation type="unfinished"/></message>
<message><source>Junctions affected</source><translation type="unfinished"/></message>
<message><source>Junctions to supply together (ids)</source><translation type="unfinished"/></message>
<message><source>Junctions where branches, bridges and looped parts meet</source><translation type="unfinished"/></message>
<message><source>Junctions whose customers have too little pressure even without a fire</source><translation type="unfinished"/></message>
<message><source>Keep as a proposal</source><translation type="unfinished"/></message>
<message><source>Keeps the print layout in the project, so that you can change it and print it again.</source><translation type="unfinished"/></message>
<message><source>Kinds of work to propose</source><translation type="unfinished"/></message>
<message><source>Largest cut (pipes)</source><translation type="unfinished"/></message>
<message><source>Largest fall of a junction's lowest pressure through the works (m of water)</source><translation type="unfinished"/></message>
<message><source>Largest fraction by which another plan of the same jobs could be better</source><translation type="unfinished"/></message>
<message><source>Largest possible error in a probability</source><translation type="unfinished"/></message>
<message><source>Largest rise of a junction's highest pressure through the works (m of water)</source><translation type="unfinished"/></message>
<message><source>Last year of records</source><translation type="unfinished"/></message>
<message><source>Layer</source><translation type="unfinished"/></message>
<message><source>Layer 'junctions', feature '{id}', field 'p_req_m': the required pressure must be at least 0.1 m above the minimum pressure.</source><translation type="unfinished"/></message>
<message><source>Layer 'operations', {kind} '{id}', field 'value': '{value}' cannot be read. Correct the row. The manual's page on input data gives the form of each kind of row.</source><translation type="unfinished"/></message>
<message><source>Layer 'operations': '{row}' names the {kind} '{id}', which the layers do not have. Correct or delete that row.</source><translation type="unfinished"/></message>
<message numerus="yes"><source>Layer 'pipes': {ids!r:3} have neither 'cap_lps' nor 'diam_mm'. Fill in one of the two fields.</source><translation type="unfinished"><numerusform/></translation></message>
<message><source>Layer '{layer}' cannot take new fields, because it is a view or you do not own it.</source><translation type="unfinished"/></message>
<message><source>Layer '{layer}' cannot take the results. {reason}</source><translation type="unfinished"/></message>
<message><source>Layer '{layer}' could not be written ({reason}).</source><translation type="unfinished"/></message>
<message><source>Layer '{layer}' has a field '{field}' that cannot hold the result of that name. Rename the field.</source><translation type="unfinished"/></message>
<message><source>Layer '{layer}' has characters that could not be read. Words with accents, such as a status or a material, may not be recognised. Set the encoding under Layer Properties &gt; Source.</source><translation type="unfinished"/></message>
<message numerus="yes"><source>Layer '{layer}' has fields {fields!r} of its own, which the results would replace. Rename them, or set REPLACE_FIELDS to overwrite them.</source><translation type="unfinished"><numerusform/></translation></message>
<message><source>Layer '{layer}' has neither lines nor a field 'length_m'. Add the lengths.</source><translation type="unfinished"/></message>
<message><source>Layer '{layer}' has no CRS, so its coordinates are read as metres. If they are not metres, all lengths are wrong, and so is the number of breaks. Set the CRS of the layer.</source><translation type="unfinished"/></message>
<message><source>Layer '{layer}' has no break records. Check that it has rows below its header, and check its filter and selection. To go on without records, leave BREAKS empty.</source><translation type="unfinished"/></message>
<message><source>Layer '{layer}' has no demands. Set CUSTOMER_DEMAND_FIELD. Or set TOTAL_DEMAND, which is then shared equally among the customers.</source><translation type="unfinished"/></message>
<message><source>Layer '{layer}' has no feature near the network, so it keeps no link main away. Check its CRS and its filter.</source><translation type="unfinished"/></message>
<message><source>Layer '{layer}' has no features, so nothing of it is tried. Check its filter and selection.</source><translation type="unfinished"/></message>
<message><source>Layer '{layer}' has no field 'diam_mm'. Add one, or give BREAKS, or set RATE_SOURCE to the table by material.</source><translation type="unfinished"/></message>
<message><source>Layer '{layer}' has no field 'id' to match the breaks' field '{field}'. Set PIPE_ID_FIELD.</source><translation type="unfinished"/></message>
<message><source>Layer '{layer}' has no field '{field}'. Its fields are {fields!r:20}.</source><translation type="unfinished"/></message>
<message><source>Layer '{layer}' has no field '{field}'. Set FIELD to one of {fields!r:30}.</source><translation type="unfinished"/></message>
<message><source>Layer '{layer}' has no field with the hours of each interruption, and no start and end. Its fields are {fields!r:12}. Choose one in HOURS_FIELD, or name two of them 'start' and 'end'.</source><translation type="unfinished"/></message>
<message><source>Layer '{layer}' has no jobs. Choose the jobs of a renewal plan, and check the layer's selection.</source><translation type="unfinished"/></message>
<message><source>Layer '{layer}' has no line valve in service. So a break is assumed to shut off only its own pipe, and the risk and the minutes may be far too low. Check the layer, and any filter or selection on it.</source><translation type="unfinished"/></message>
<message><source>Layer '{layer}' has no lines, so its field '{field}' is read as the length in metres. If it is in another unit, all rates are wrong. In that case, set LENGTH_UNIT.</source><translation type="unfinished"/></message>
<message><source>Layer '{layer}' has no pipes in service. Check its filter, its selection and its status field.</source><translation type="unfinished"/></message>
<message><source>Layer '{layer}' has no pipes. Check its filter and its selection. In a workbook, check that this is the right sheet.</source><translation type="unfinished"/></message>
<message><source>Layer '{layer}' has no points. Check its filter and selection, or leave CANDIDATES empty.</source><translation type="unfinished"/></message>
<message><source>Layer '{layer}' has no records. Choose another layer for RECORDS.</source><translation type="unfinished"/></message>
<message><source>Layer '{layer}' has no years in a field 'plan_year'. Leave YEAR empty.</source><translation type="unfinished"/></message>
<message numerus="yes"><source>Layer '{layer}' has {count} features, and the limit is {limit}. Filter it to one zone.</source><translation type="unfinished"><numerusform/></translation></message>
<message numerus="yes"><source>Layer '{layer}' has {points} with {count} customers. Each point was joined to the pipe that it names, or else to the nearest distribution main or service. The farthest is {farthest:,.0f} m from its pipe.</source><translation type="unfinished"><numerusform/></translation></message>
<message><source>Layer '{layer}' is a workbook, which would lose its formulas and formats.</source><translation type="unfinished"/></message>
<message><source>Layer '{layer}' is being edited in a transaction group, and lacks the result fields. Stop editing for the run that adds them.</source><translation type="unfinished"/></message>
<message><source>Layer '{layer}' is not in UTF-8, so it was read as Windows-1252. If that is wrong, words with accents may not be recognised. In that case, set the encoding under Layer Properties &gt; Source.</source><translation type="unfinished"/></message>
<message><source>Layer '{layer}' is read-only.</source><translation type="unfinished"/></message>
<message><source>Layer '{layer}' is taken to be of the kind '{kind}'. Where it has no value of its own, we assume {values}. To use your own values, give it the fields break_cost, cost_factor and reach_m.</source><translation type="unfinished"/></message>
<message><source>Layer '{layer}' reaches {km} km of the mains, which is {part:%} of their length.</source><translation type="unfinished"/></message>
<message><source>Layer '{layer}' reaches {part:%} of the length of the mains ({km} km). So it raises the costs nearly everywhere, although your usual costs may already include this. Filter the layer to the features that matter, such as the main roads.</source><translation type="unfinished"/></message>
<message numerus="yes"><source>Layer '{layer}' seems to list only the first pipes of {count} jobs, because a shapefile cuts long texts. So some changes may be wrong or missing. Compare the pipe results instead, or save the jobs in a GeoPackage.</source><translation type="unfinished"><numerusform/></translation></message>
<message><source>Layer '{layer}', feature '{id}'</source><translation type="unfinished"/></message>
<message><source>Layer '{layer}', feature '{id}' has no 'diam_mm', 'break_rate' or 'p_up', so its break rate is not known. Add one of these fields, or set BREAK_RATE.</source><translation type="unfinished"/></message>
<message><source>Layer '{layer}', feature no. {number:d}</source><translation type="unfinished"/></message>
<message><source>Layer '{layer}', feature {number:d}: it cannot be transformed to the CRS of the pipes. Check the CRS of the layer.</source><translation type="unfinished"/></message>
<message><source>Layer '{layer}', field '{field}'</source><translation type="unfinished"/></message>
<message><source>Layer '{layer}', field '{field}': no junction has both a position and a number in this field.</source><translation type="unfinished"/></message>
<message numerus="yes"><source>Layer '{layer}': a double quote before '{start}' seems not to be closed. So the {count} rows after it are read as one cell, and are lost. Remove that quote.</source><translation type="unfinished"><numerusform/></translation></message>
<message><source>Layer '{layer}': its features could not be read. Open the project again, and try once more.</source><translation type="unfinished"/></message>
<message><source>Layer '{layer}': no customer can be joined to a pipe. Both the customers and the pipes need a geometry. To go on without customers, leave CUSTOMERS empty.</source><translation type="unfinished"/></message>
<message><source>Layer '{layer}': no customer has both a position and a demand. Check the geometry and the field of the demands.</source><translation type="unfinished"/></message>
<message><source>Layer '{layer}': no feature is in service, according to {fields!r}. So the whole layer is left out. Check those values.</source><translation type="unfinished"/></message>
<message><source>Layer '{layer}': no hydrant in service lies within {limit} m of a pipe, or has the id of a junction. Check the CRS of the hydrants and of the network.</source><translation type="unfinished"/></message>
<message><source>Layer '{layer}': no point lies on a pipe. Check its CRS and VALVE_SNAP_M, or leave CANDIDATES empty.</source><translation type="unfinished"/></message>
<message numerus="yes"><source>Layer '{layer}': the direction of {count} pumps or valves is not known ({ids:3}). Water is assumed to flow the way that the pipe is drawn. If that is wrong, put the id of the outlet pipe in a field 'to_arc'.</source><translation type="unfinished"><numerusform/></translation></message>
<message><source>Layer '{layer}': the field '{field}' is used as the id, because the breaks' field '{breaks_field}' matches it.</source><translation type="unfinished"/></message>
<message><source>Layer '{layer}': the field '{field}' is used as the id, because the pipes' end nodes match it.</source><translation type="unfinished"/></message>
<message><source>Layer '{layer}': the nearest customer is {km:,.0f} km from any pipe. Check the CRS of both layers. If these customers belong to another network, leave CUSTOMERS empty.</source><translation type="unfinished"/></message>
<message><source>Layer '{layer}': the pipes' end nodes match the fields '{field}' and '{rival}' equally well. The field '{field}' is used as the id. If that is wrong, the pipes join the wrong nodes. In that case, rename the field, or run “Prepare layers”.</source><translation type="unfinished"/></message>
<message><source>Layer '{layer}': the proposal '{id}' was not tried. {reason}</source><translation type="unfinished"/></message>
<message numerus="yes"><source>Layer '{layer}': {count} customers have no demand, so the total demand is too low. Fill in the missing values.</source><translation type="unfinished"><numerusform/></translation></message>
<message numerus="yes"><source>Layer '{layer}': {count} customers name pipes that are not in service near them ({ids!r:3}). Each is served from the nearest main or service instead, which may be the wrong one. Check the field '{field}'.</source><translation type="unfinished"><numerusform/></translation></message>
<message numerus="yes"><source>Layer '{layer}': {count} drains join two places of the network, and no closed valve is on the way ({ids!r}). So water counts as passing through, and the network may look more reliable than it is. If they are normally shut, mark the valves as closed.</source><translation type="unfinished"><numerusform/></translation></message>
<message numerus="yes"><source>Layer '{layer}': {count} features are closed, according to {fields!r}. No water passes them.</source><translation type="unfinished"><numerusform/></translation></message>
<message numerus="yes"><source>Layer '{layer}': {count} features are not in service, according to {fields!r}. They are left out.</source><translation type="unfinished"><numerusform/></translation></message>
<message numerus="yes"><source>Layer '{layer}': {count} features have neither a line nor end nodes ({ids:3}). They are left out, which may leave a gap in the network. Draw the missing lines.</source><translation type="unfinished"><numerusform/></translation></message>
<message numerus="yes"><source>Layer '{layer}': {count} features have no position on the network. They are left out of all figures. Give each a point.</source><translation type="unfinished"><numerusform/></translation></message>
<message numerus="yes"><source>Layer '{layer}': {count} features have the id of an earlier feature ({ids!r}). A break with such an id goes to the nearest of those pipes, or is shared among them by length. Give each pipe its own id.</source><translation type="unfinished"><numerusform/></translation></message>
<message numerus="yes"><source>Layer '{layer}': {count} features have the id of an earlier feature ({ids!r}). Each is analysed on its own, but lists and joins cannot tell them apart. Give each feature its own id.</source><translation type="unfinished"><numerusform/></translation></message>
<message numerus="yes"><source>Layer '{layer}': {count} hydrant, service, drain or air valves lie on no leads of their own. Such a valve never shuts a main, whether it is open or closed, so they are left out.</source><translation type="unfinished"><numerusform/></translation></message>
<message numerus="yes"><source>Layer '{layer}': {count} hydrants have no location, or lie more than {limit} m from any pipe ({ids!r:3}). They get no result. Check that they belong to this network.</source><translation type="unfinished"><numerusform/></translation></message>
<message numerus="yes"><source>Layer '{layer}': {count} hydrants lie more than {limit} m from the nearest main ({ids!r:3}). They are joined to that main with no loss of pressure, so the fire flow may be too high. Check whether a pipe is missing there.</source><translation type="unfinished"><numerusform/></translation></message>
<message numerus="yes"><source>Layer '{layer}': {count} hydrants name pipes that are not in service near them ({ids!r:3}). Each is joined to the nearest main instead, which may be the wrong one. Check the field '{field}'.</source><translation type="unfinished"><numerusform/></translation></message>
<message numerus="yes"><source>Layer '{layer}': {count} hydrants were joined to the network, {at_junctions} of them at a junction. The largest distance to a pipe is {farthest:.1f} m.</source><translation type="unfinished"><numerusform/></translation></message>
<message numerus="yes"><source>Layer '{layer}': {count} isolation valves lie exactly where several pipes meet ({ids:3}). Each was placed on the smallest pipe there. If that is wrong, put the right pipe's id in the field 'pipe_id'.</source><translation type="unfinished"><numerusform/></translation></message>
<message numerus="yes"><source>Layer '{layer}': {count} isolation valves lie on no pipe ({ids:3}). They are left out, so some shut-offs may be too large. Move each onto its pipe, or raise VALVE_SNAP_M.</source><translation type="unfinished"><numerusform/></translation></message>
<message numerus="yes"><source>Layer '{layer}': {count} isolation valves lie on pipes that are not in service ({ids:3}). They are left out. If a valve belongs to a pipe in service, put that pipe's id in the field 'pipe_id'.</source><translation type="unfinished"><numerusform/></translation></message>
<message numerus="yes"><source>Layer '{layer}': {count} links are drawn to end away from the node that their fields name ({ids:3}). The field decides the connection. If the drawing is right, correct the field.</source><translation type="unfinished"><numerusform/></translation></message>
<message numerus="yes"><source>Layer '{layer}': {count} links name an end node that no layer has ({ids:3}). A node without demand was made there, so some demand or a connection may be missing. Add the node, or correct its id.</source><translation type="unfinished"><numerusform/></translation></message>
<message numerus="yes"><source>Layer '{layer}': {count} pipes are joined to a pipe that passes far below, by the Z values ({ids!r}). If they only cross, the network looks more reliable than it is. In that case, merge the two halves of the upper pipe. “Check the network” marks the places.</source><translation type="unfinished"><numerusform/></translation></message>
<message numerus="yes"><source>Layer '{layer}': {count} points lie more than {limit} m from any pipe. They are still joined to the nearest pipe, which may be the wrong one. Check the CRS, and that they belong to this network.</source><translation type="unfinished"><numerusform/></translation></message>
<message numerus="yes"><source>Layer '{layer}': {count} points lie on no pipe ({ids}). They are not tried as positions for a valve. Move each onto its pipe, or raise VALVE_SNAP_M.</source><translation type="unfinished"><numerusform/></translation></message>
<message numerus="yes"><source>Layer '{layer}': {count} pumps or valves do not lie between two pipes ({ids:3}). They are left out, so pressures may be wrong. Move each onto its pipe, or raise SNAP_M.</source><translation type="unfinished"><numerusform/></translation></message>
<message numerus="yes"><source>Layer '{layer}': {count} rows have no length, or neither a line nor a pipe id. They play no part in the fit. If they are pipes, fill in the missing values.</source><translation type="unfinished"><numerusform/></translation></message>
<message numerus="yes"><source>Layer '{layer}': {count} rows hold no data, and are left out.</source><translation type="unfinished"><numerusform/></translation></message>
<message numerus="yes"><source>Layer '{layer}': {count} rows of MEANINGS have no effect ({rows!r}). The layer has no such field or value, or Mainstay does not know the word to read in its place. Correct the rows, or remove them.</source><translation type="unfinished"><numerusform/></translation></message>
<message><source>Layer '{layer}': {share:%} of the length is read as services, which is unusual. A service's break affects only its own customers, and services are left out of plans. If these pipes are mains, say so under MEANINGS.</source><translation type="unfinished"/></message>
<message><source>Layers</source><translation type="unfinished"/></message>
<message><source>Layers of rivers, railways, buildings or other things that a proposed link main may not cross.</source><translation type="unfinished"/></message>
<message><source>Layers of what makes a break or a renewal dearer nearby, such as railways, main roads, rivers and hospitals. A feature may have the fields break_cost (added to the cost of one break), cost_factor (multiplies the price of renewal) and reach_m (how far this applies). Without them, values are assumed from the layer's name.</source><translation type="unfinished"/></message>
<message><source>Layers to renewal plan</source><translation type="unfinished"/></message>
<message><source>Leakage saved</source><translation type="unfinished"/></message>
<message><source>Least flow that a fire gets (l/s)</source><translation type="unfinished"/></message>
<message><source>Legend</source><translation type="unfinished"/></message>
<message><source>Length field</source><translation type="unfinished"/></message>
<message><source>Length of all the mains that are due now (m)</source><translation type="unfinished"/></message>
<message><source>Length of the event</source><translation type="unfinished"/></message>
<message><source>Length of the event (h)</source><translation type="unfinished"/></message>
<message><source>Length of the fire</source><translation type="unfinished"/></message>
<message><source>Length of the fire (h)</source><translation type="unfinished"/></message>
<message><source>Length of the pipes without water (m)</source><translation type="unfinished"/></message>
<message><source>Life of a new main</source><translation type="unfinished"/></message>
<message><source>Life of a new main (years)</source><translation type="unfinished"/></message>
<message><source>Life of a new pump</source><translation type="unfinished"/></message>
<message><source>Life of a new pump (years)</source><translation type="unfinished"/></message>
<message><source>Life of a new valve</source><translation type="unfinished"/></message>
<message><source>Life of a new valve (years)</source><translation type="unfinished"/></message>
<message><source>Life of new storage</source><translation type="unfinished"/></message>
<message><source>Life of new storage (years)</source><translation type="unfinished"/></message>
<message><source>Likelihood class</source><translation type="unfinished"/></message>
<message><source>Limited by</source><translation type="unfinished"/></message>
<message><source>Lines that join places with the same value.</source><translation type="unfinished"/></message>
<message><source>Link main</source><translation type="unfinished"/></message>
<message><source>Link mains</source><translation type="unfinished"/></message>
<message><source>Lists (CSV)…</source><translation type="unfinished"/></message>
<message><source>Load…</source><translation type="unfinished"/></message>
<message><source>Log of interruptions</source><translation type="unfinished"/></message>
<message><source>Longest failure, with a fixed chance (h)</source><translation type="unfinished"/></message>
<message><source>Longest link main (m)</source><translation type="unfinished"/></message>
<message><source>Longest repair times to try (h)</source><translation type="unfinished"/></message>
<message><source>Look at the pipes to review. To correct a match, edit the table of matches, and run this again with it as “Table of matches”.</source><translation type="unfinished"/></message>
<message><source>Look for a network among the project's layers, and fill in the boxes.</source><translation type="unfinished"/></message>
<message><source>Low pressure after</source><translation type="unfinished"/></message>
<message><source>Low pressure without a fire</source><translation type="unfinished"/></message>
<message><source>Lower bound of the target's reliability, from all its cuts by Esary-Proschan</source><translation type="unfinished"/></message>
<message><source>Lowest pressure</source><translation type="unfinished"/></message>
<message><source>Lowest pressure at any demand junction after the works (m of water)</source><translation type="unfinished"/></message>
<message><source>Lowest pressure at any demand junction today (m of water)</source><translation type="unfinished"/></message>
<message><source>MATCHES has '{value}' in its field '{field}', which is no number of 0 or more. Correct the value, or clear it.</source><translation type="unfinished"/></message>
<message><source>MATCHES is given without a register. Set REGISTER too, or clear MATCHES.</source><translation type="unfinished"/></message>
<message><source>Main cause</source><translation type="unfinished"/></message>
<message><source>Mains</source><translation type="unfinished"/></message>
<message><source>Mainstay &amp;panel</source><translation type="unfinished"/></message>
<message><source>Mainstay did not write it</source><translation type="unfinished"/></message>
<message><source>Mainstay is ready. Try Plugins &gt; Mainstay &gt; Open the example town.</source><translation type="unfinished"/></message>
<message><source>Mainstay needs these Python packages: {}. Choose Plugins &gt; Mainstay &gt; Install Python packages.</source><translation type="unfinished"/></message>
<message><source>Mainstay results</source><translation type="unfinished"/></message>
<message><source>Mainstay's dialogs could not be closed. Close any that are open, and do not run them.</source><translation type="unfinished"/></message>
<message><source>Makes clean, connected network layers from your own layers, whatever their fields are called.</source><translation type="unfinished"/></message>
<message><source>Map sheets (PDF)</source><translation type="unfinished"/></message>
<message><source>Map sheets…</source><translation type="unfinished"/></message>
<message><source>Maps the probability that each junction is connected to a source, and how much each pipe matters to that.</source><translation type="unfinished"/></message>
<message><source>Maps the risk of each pipe, and the minutes without water at each junction.</source><translation type="unfinished"/></message>
<message><source>Maps the share of days on which each junction gets enough water when the demand varies at random.</source><translation type="unfinished"/></message>
<message><source>Maps what changed between two results, for example before and after a renewal, a new main or a new valve.</source><translation type="unfinished"/></message>
<message><source>Match a model to a register</source><translation type="unfinished"/></message>
<message><source>Matches</source><translation type="unfinished"/></message>
<message><source>Matching distance (m)</source><translation type="unfinished"/></message>
<message><source>Material</source><translation type="unfinished"/></message>
<message><source>Material field</source><translation type="unfinished"/></message>
<message><source>Matrix</source><translation type="unfinished"/></message>
<message><source>Mean demand that is cut off (l/s)</source><translation type="unfinished"/></message>
<message><source>Mean demand that the worst shut-off cuts off today (l/s)</source><translation type="unfinished"/></message>
<message><source>Mean demand that the worst shut-off cuts off with the new valves (l/s)</source><translation type="unfinished"/></message>
<message><source>Mean length of the recorded interruptions (h)</source><translation type="unfinished"/></message>
<message><source>Mean nodal supply reliability (NSR) of the network</source><translation type="unfinished"/></message>
<message><source>Mean probability of being connected to a source, weighted by demand</source><translation type="unfinished"/></message>
<message><source>Mean probability of being connected, leaving out junctions that no source ever reaches</source><translation type="unfinished"/></message>
<message><source>Mean supply reliability with one pipe, pump or valve closed</source><translation type="unfinished"/></message>
<message><source>Mean supply reliability, leaving out junctions that no source ever reaches</source><translation type="unfinished"/></message>
<message><source>Meaning of roughness</source><translation type="unfinished"/></message>
<message><source>Meanings of values</source><translation type="unfinished"/></message>
<message><source>Meanings of values…</source><translation type="unfinished"/></message>
<message><source>Metric</source><translation type="unfinished"/></message>
<message><source>Minimal cuts and paths</source><translation type="unfinished"/></message>
<message><source>Minimal cuts listed</source><translation type="unfinished"/></message>
<message><source>Minimal paths listed</source><translation type="unfinished"/></message>
<message><source>Minutes</source><translation type="unfinished"/></message>
<message><source>Minutes against money</source><translation type="unfinished"/></message>
<message><source>Minutes caused</source><translation type="unfinished"/></message>
<message><source>Minutes caused by equipment</source><translation type="unfinished"/></message>
<message><source>Minutes caused by equipment failures, per customer and year</source><translation type="unfinished"/></message>
<message><source>Minutes without water</source><translation type="unfinished"/></message>
<message><source>Minutes without water after the works, as the search estimated them</source><translation type="unfinished"/></message>
<message><source>Minutes without water from pipe breaks after the plan, per customer and year</source><translation type="unfinished"/></message>
<message><source>Minutes without water from pipe breaks in a usual year, which half of the years exceed</source><translation type="unfinished"/></message>
<message><source>Minutes without water from pipe breaks that one year in twenty exceeds</source><translation type="unfinished"/></message>
<message><source>Minutes without water from pipe breaks today, per customer and year</source><translation type="unfinished"/></message>
<message><source>Minutes without water from pipe breaks with the fitted assumptions, per customer and year</source><translation type="unfinished"/></message>
<message><source>Minutes without water from pipe breaks, per customer and year</source><translation type="unfinished"/></message>
<message><source>Minutes without water from pipes and equipment after the works, per customer and year</source><translation type="unfinished"/></message>
<message><source>Minutes without water from pipes and equipment today, per customer and year</source><translation type="unfinished"/></message>
<message><source>Minutes without water if the same money went to renewal alone, per customer and year</source><translation type="unfinished"/></message>
<message><source>Minutes without water in long interruptions from pipe breaks, per customer and year</source><translation type="unfinished"/></message>
<message><source>Minutes without water is the time that a customer can expect to have no water in an average year, because of pipe breaks.</source><translation type="unfinished"/></message>
<message><source>Minutes without water that opening closed valves saves, per customer and year</source><translation type="unfinished"/></message>
<message><source>Ml/day</source><translation type="unfinished"/></message>
<message><source>More</source><translation type="unfinished"/></message>
<message><source>More settings</source><translation type="unfinished"/></message>
<message><source>More storage</source><translation type="unfinished"/></message>
<message><source>More storage at a tank can be judged only with a hydraulic model.</source><translation type="unfinished"/></message>
<message><source>More than one feature has the id '{id}', and all of them are taken out. To take out only one, write its id as in {choices!r}.</source><translation type="unfinished"/></message>
<message><source>Must be closed</source><translation type="unfinished"/></message>
<message><source>NSR</source><translation type="unfinished"/></message>
<message><source>NSR (nodal supply reliability) is the chance that a junction is connected to a source, times the share of its demand that it gets at one chosen hour when nothing has failed.</source><translation type="unfinished"/></message>
<message><source>NSR and hydraulic importance are calculated for hour {hour:g} of the model, when the demand is {demand} l/s.</source><translation type="unfinished"/></message>
<message><source>NSR and hydraulic importance could not be calculated. {reason}</source><translation type="unfinished"/></message>
<message><source>NSR shortfall as hours</source><translation type="unfinished"/></message>
<message><source>NSR with one link out</source><translation type="unfinished"/></message>
<message><source>Name the pipes, pumps, valves, tanks and sources by their ids, or give an area such as a flood zone. To take out the features that you have selected, use “Features to take out” under the advanced parameters. You can combine all of these with a power cut and a fire. You can also do this by clicking in the Mainstay panel.</source><translation type="unfinished"/></message>
<message><source>Near miss (m)</source><translation type="unfinished"/></message>
<message><source>Needed fire flow</source><translation type="unfinished"/></message>
<message><source>Neighbouring jobs on one main were put into the same year. Without that rule, the plan would have {part:%} more benefit.</source><translation type="unfinished"/></message>
<message><source>Neighbouring pipes are joined into one job until it has this length. A job that is shorter says why. Enter 0 to make each pipe a job of its own.</source><translation type="unfinished"/></message>
<message><source>Network</source><translation type="unfinished"/></message>
<message><source>Network HRI during its outage</source><translation type="unfinished"/></message>
<message><source>New EPANET file</source><translation type="unfinished"/></message>
<message><source>New rate</source><translation type="unfinished"/></message>
<message><source>New valves</source><translation type="unfinished"/></message>
<message><source>New valves in the plan</source><translation type="unfinished"/></message>
<message><source>No Dask scheduler answers at '{address}' ({reason}). Check the address, or leave SCHEDULER empty.</source><translation type="unfinished"/></message>
<message><source>No EPANET file was written, because the network has no hydraulic data.</source><translation type="unfinished"/></message>
<message><source>No EPANET library could be loaded. Install the Python package epanet-plus or wntr.</source><translation type="unfinished"/></message>
<message><source>No assumption has that name. {advice}</source><translation type="unfinished"/></message>
<message><source>No break rates can be fitted to BREAKS. {reason} “Fit break rates” has more options for reading the records. To go on with assumed rates, clear BREAKS.</source><translation type="unfinished"/></message>
<message><source>No budget can keep the number of breaks at today's level. The new pipes, and those that may not be renewed, go on ageing. Check NEW_RATE, AGEING and EXCLUDED.</source><translation type="unfinished"/></message>
<message><source>No cell lies within the corridor. Raise CORRIDOR_M, or lower CELL_M.</source><translation type="unfinished"/></message>
<message><source>No closed valve or pipe restores any supply in time, so BACKFEED_H has no effect.</source><translation type="unfinished"/></message>
<message><source>No demand junction is connected to a source. Run “Check the network” to find the gaps.</source><translation type="unfinished"/></message>
<message><source>No demand junction is connected to a source. So the risk and the shut-off figures are NULL. Run “Check the network” to find the gaps.</source><translation type="unfinished"/></message>
<message numerus="yes"><source>No elevation was found for {count} junctions. An analysis will take that of the nearest junction, so pressures there may be wrong. Fill in the field 'elev_m', or use a DEM that covers the whole network.</source><translation type="unfinished"><numerusform/></translation></message>
<message><source>No feature of layer '{layer}' is near a pipe, so it changes no cost. Check its CRS, its filter and its field reach_m.</source><translation type="unfinished"/></message>
<message><source>No features of the two layers can be paired by {how}. Choose two results for the same network.</source><translation type="unfinished"/></message>
<message><source>No hydrants were given, so every junction is tested as a hydrant. Some junctions, such as those at pumps and tanks, would have none. To test only your own, give HYDRANTS.</source><translation type="unfinished"/></message>
<message><source>No isolation valves were given. So the plan starts from a network in which any break shuts everything, and its savings are far too large. If you have valves, set ISOLATION_VALVES or MODEL_VALVES.</source><translation type="unfinished"/></message>
<message><source>No isolation valves were given. The sheets list no valves, and only the customers who depend on the job's own pipes. The real shut-offs are larger. Set ISOLATION_VALVES or MODEL_VALVES.</source><translation type="unfinished"/></message>
<message><source>No job of layer '{layer}' lies on a pipe of this network, or names one. Give the network that the plan was made for.</source><translation type="unfinished"/></message>
<message><source>No junction has a demand at the hour that is analysed. Set HOUR.</source><translation type="unfinished"/></message>
<message><source>No junction has a demand on the model's first day. Check the demands and their patterns.</source><translation type="unfinished"/></message>
<message><source>No junction was chosen, because the layer or its selection has no points.</source><translation type="unfinished"/></message>
<message><source>No junction was chosen. Set JUNCTION or POINT.</source><translation type="unfinished"/></message>
<message><source>No layer of pipes was found. Add one to the project, or choose an EPANET file.</source><translation type="unfinished"/></message>
<message><source>No layout is more than {better:%} better.</source><translation type="unfinished"/></message>
<message><source>No link between two pressure zones is proposed. Such a link is normally closed, and the assumptions let no crew open it. To have these links tried, set BACKFEED_H.</source><translation type="unfinished"/></message>
<message><source>No link main is proposed, because the network has no true coordinates.</source><translation type="unfinished"/></message>
<message><source>No main that has water lies within {reach} m. Check its place and its CRS.</source><translation type="unfinished"/></message>
<message><source>No network was given, so the assumptions were fitted, and no minutes were compared.</source><translation type="unfinished"/></message>
<message><source>No new valve is proposed. The network has no isolation valves, so each pipe is assumed to have one at each end. If you have valves, set ISOLATION_VALVES or MODEL_VALVES.</source><translation type="unfinished"/></message>
<message><source>No new valve makes the worst shut-off smaller, so these valves are placed to reduce the risk instead. A break on a single feed disconnects everything behind it, whatever the valves. Only a second main can change that.</source><translation type="unfinished"/></message>
<message><source>No pipe has more than {largest} in the field 'ageing'. That field is read in per cent a year, so the pipes hardly age. For two per cent a year, write 2.</source><translation type="unfinished"/></message>
<message><source>No pipe of the chosen network lies there.</source><translation type="unfinished"/></message>
<message><source>No pipe was chosen. Set PIPE or POINT.</source><translation type="unfinished"/></message>
<message><source>No pump lies within {reach} m.</source><translation type="unfinished"/></message>
<message><source>No record has a date within the chosen years, so the recorded figures for a year are not known. Check DATE_FIELD, FROM_YEAR and TO_YEAR.</source><translation type="unfinished"/></message>
<message><source>No result is scaled to fit. The report says whether chance explains a gap that remains, and what else may cause it. Without a network, you get only the assumptions.</source><translation type="unfinished"/></message>
<message><source>No results yet</source><translation type="unfinished"/></message>
<message><source>No results yet. Choose the network, and click Assess.</source><translation type="unfinished"/></message>
<message><source>No row of MATCHES names both a pipe of the model and a pipe of the register. Check its fields 'model_id' and 'asset_id'.</source><translation type="unfinished"/></message>
<message><source>No valve has more than {largest:g} in the field 'p_close'. That field is the probability that a valve does close, so most valves are assumed to stick. If your values are the probability of sticking, subtract them from 1.</source><translation type="unfinished"/></message>
<message numerus="yes"><source>No valve lies between the break and the sources or tanks {ids!r}. The crew is assumed to shut them at the site, because the water would otherwise drain through the break. If there is a valve, add it to the data.</source><translation type="unfinished"><numerusform/></translation></message>
<message><source>No work is chosen, because none that saves any minutes fits the budget of {budget}. Raise BUDGET, or allow more kinds in REMEDIES.</source><translation type="unfinished"/></message>
<message><source>No work is needed. The target is {target} minutes, and today's figure is {minutes}.</source><translation type="unfinished"/></message>
<message><source>No worker process could be started ({reason}). The run goes on in threads, which gives the same result but takes longer.</source><translation type="unfinished"/></message>
<message><source>Nodal supply reliability (NSR)</source><translation type="unfinished"/></message>
<message><source>None</source><translation type="unfinished"/></message>
<message><source>Not to scale: the layers have no CRS.</source><translation type="unfinished"/></message>
<message><source>Not used, because '{label}' is set</source><translation type="unfinished"/></message>
<message><source>Nothing can be kept in the cache '{folder}' ({reason}). The run goes on without it.</source><translation type="unfinished"/></message>
<message><source>Nothing can be kept in the checkpoint folder '{folder}' ({reason}). The run goes on without it.</source><translation type="unfinished"/></message>
<message numerus="yes"><source>Nothing fills {count} tanks, which would run dry: {tanks:10}. For FDV, FDD and FDQ, each is treated as a source of fresh water that never empties. If that is wrong, add its supply to the model.</source><translation type="unfinished"><numerusform/></translation></message>
<message><source>Nothing happens in this event. Set OUT, OUT_FEATURES, AREA, POWER_CUT or FIRE_AT.</source><translation type="unfinished"/></message>
<message><source>Now click the other end.</source><translation type="unfinished"/></message>
<message><source>Number of new valves</source><translation type="unfinished"/></message>
<message><source>OPERATIONS needs the fields 'kind', 'id' and 'value'. Use the table that the import wrote.</source><translation type="unfinished"/></message>
<message><source>ORI</source><translation type="unfinished"/></message>
<message><source>ORI (overall reliability index) is the share of days on which enough water is delivered, when demand varies at random and pipes and equipment can fail.</source><translation type="unfinished"/></message>
<message><source>ORI standard error</source><translation type="unfinished"/></message>
<message><source>ORI, upper end</source><translation type="unfinished"/></message>
<message><source>OUT OF DATE: the network was edited after this run. Run it again.</source><translation type="unfinished"/></message>
<message numerus="yes"><source>OUT: no pipe, pump, valve, tank or source in service has the ids {ids!r}. Separate several ids with commas.</source><translation type="unfinished"><numerusform/></translation></message>
<message><source>OUT: the id '{id}' belongs to {choices!r}. Write it in one of these ways.</source><translation type="unfinished"/></message>
<message><source>OUT_FEATURES: the layer '{layer}' has no features, or none are selected.</source><translation type="unfinished"/></message>
<message numerus="yes"><source>OUT_FEATURES: {count} features of the layer '{layer}' are no pipe, pump, valve, tank or source in service. Select only features of this network. For a flood zone, use AREA.</source><translation type="unfinished"><numerusform/></translation></message>
<message><source>On average, a valve fails to close {probability:%} of the time, independently of the others. The shut-off then grows to the next valves.</source><translation type="unfinished"/></message>
<message><source>One A4 page for the crew, with the valves, the maps and the chart.</source><translation type="unfinished"/></message>
<message><source>One line feature for each cut or path. Use the layer action “Select these pipes” to select its pipes.</source><translation type="unfinished"/></message>
<message><source>One line feature for each doubtful match, each main that the model lacks, and each pipe of the model that the register lacks.</source><translation type="unfinished"/></message>
<message><source>One line feature for each renewal job. It has the year, the pipes, the cost and the reason. Its evidence is the material, the diameter, the age, the recorded breaks, the customers, the due year and the confidence.</source><translation type="unfinished"/></message>
<message><source>One line feature for each segment, with the number of its valves and the demand that is cut off when it is shut.</source><translation type="unfinished"/></message>
<message><source>One line feature for each work, with the chosen ones first. It has the price, the yearly cost, the minutes and the volume that the work saves, the cost of a customer minute, the side effects and the reason.</source><translation type="unfinished"/></message>
<message><source>One metre of new pipe costs {prices}. Other diameters are priced in between.</source><translation type="unfinished"/></message>
<message><source>One plan has calendar years, and the other numbers its years from 1. They are compared as if both started in the same year. To avoid this, set START_YEAR in both plans.</source><translation type="unfinished"/></message>
<message><source>One point for each closed valve or pipe that a crew may open, with the most useful first. It has the minutes a customer and year that the opening saves in pipe breaks (min_saved) and in equipment failures (eq_saved), and how often it is opened in a year (opened_n).</source><translation type="unfinished"/></message>
<message><source>One point for each closed valve or pipe that the crew opens to supply customers from another side.</source><translation type="unfinished"/></message>
<message><source>One point for each junction whose customers lack the required pressure even without a fire.</source><translation type="unfinished"/></message>
<message><source>One point for each new valve, with its pipe and the risk that it saves. You can merge this layer into your isolation valves.</source><translation type="unfinished"/></message>
<message><source>One point for each period in which a customer has no water or low pressure. You can play it with the Temporal Controller of QGIS, in which the event starts at midnight on 1 January 2000.</source><translation type="unfinished"/></message>
<message><source>One point for each problem, with a sentence that says what is wrong.</source><translation type="unfinished"/></message>
<message><source>Only jobs that are due</source><translation type="unfinished"/></message>
<message><source>Only jobs that pay</source><translation type="unfinished"/></message>
<message><source>Only the jobs of this year get a sheet. If empty, all of them do.</source><translation type="unfinished"/></message>
<message numerus="yes"><source>Only {count} breaks fall between FROM_YEAR and TO_YEAR. Choose a longer period.</source><translation type="unfinished"><numerusform/></translation></message>
<message numerus="yes"><source>Only {count} records of a shut-off on a main have hours that can be read, and the fit needs {fewest}. Check the hours, or choose their field in HOURS_FIELD.</source><translation type="unfinished"><numerusform/></translation></message>
<message><source>Only {part:%} of the length could be matched, so the model and the register do not seem to be of the same network. Check the CRS of both. If the model is only drawn roughly, raise MATCH_M.</source><translation type="unfinished"/></message>
<message><source>Only {spent:.0%} of the budget of {budget} a year is spent, because the rest buys no whole job that is worth doing. Money is not carried over to the next year, and no pipe is renewed twice. Compare the budgets by what they really spend.</source><translation type="unfinished"/></message>
<message><source>Open the &amp;example town</source><translation type="unfinished"/></message>
<message><source>Open the report</source><translation type="unfinished"/></message>
<message><source>Or a target</source><translation type="unfinished"/></message>
<message><source>Out of date: the network or a setting was changed after this answer.</source><translation type="unfinished"/></message>
<message><source>Out of date: the network was edited after this answer.</source><translation type="unfinished"/></message>
<message><source>Out of date: the network was edited after this run. Run it again.</source><translation type="unfinished"/></message>
<message><source>Out of service (ids)</source><translation type="unfinished"/></message>
<message><source>Outages</source><translation type="unfinished"/></message>
<message><source>Outages are analysed one at a time, but two or more overlap {share:%} of the time. The extra harm that they do together is left out of the results.</source><translation type="unfinished"/></message>
<message numerus="yes"><source>Outages of {count} of the {total} pipes were simulated. The demand that an outage disconnects is counted exactly for all pipes. The standard errors allow for a loss of pressure from the others. To cover more pipes, raise RUNS.</source><translation type="unfinished"><numerusform/></translation></message>
<message><source>Outages over time</source><translation type="unfinished"/></message>
<message><source>Outlook by budget and year</source><translation type="unfinished"/></message>
<message><source>Over time, with tanks, controls and recovery</source><translation type="unfinished"/></message>
<message><source>Overall reliability (HRI, ORI)</source><translation type="unfinished"/></message>
<message><source>Overall reliability (ORI)</source><translation type="unfinished"/></message>
<message><source>PDF file</source><translation type="unfinished"/></message>
<message><source>PIPE: there is no open pipe in service with the id '{id}'.</source><translation type="unfinished"/></message>
<message numerus="yes"><source>PIPE: {count} pipes have the id '{id}'. Choose one of them by POINT.</source><translation type="unfinished"><numerusform/></translation></message>
<message><source>PIPES has no lines for the corridor to follow. Choose a layer of lines, or leave it empty.</source><translation type="unfinished"/></message>
<message><source>POWER_CUT: no pump lies in the polygons of the layer '{layer}'. Check the polygons, and the CRS of the network.</source><translation type="unfinished"/></message>
<message><source>POWER_CUT: the network has no pump, so a power cut changes nothing. If it has pumps, give PUMPS.</source><translation type="unfinished"/></message>
<message><source>PRESET is 'Typical utility', but the run also sets {names:9} to the papers' values, which override it. The minutes without water may be too high. In a model or a batch, change those inputs too.</source><translation type="unfinished"/></message>
<message><source>Pass or fail</source><translation type="unfinished"/></message>
<message><source>Passes the fire flow test</source><translation type="unfinished"/></message>
<message><source>Path element</source><translation type="unfinished"/></message>
<message><source>Patterns, curves, controls, rules, options and demand categories go into a table named 'operations'. The analyses find that table automatically. Energy prices, labels and report settings are not kept.</source><translation type="unfinished"/></message>
<message><source>Pause</source><translation type="unfinished"/></message>
<message><source>Per break</source><translation type="unfinished"/></message>
<message><source>Period that the supply must survive (years)</source><translation type="unfinished"/></message>
<message><source>Pick a saved event, or type a name for this one.</source><translation type="unfinished"/></message>
<message><source>Pipe '{pipe}' crosses pipe '{other}' without a joint. If they are joined, put a junction there.</source><translation type="unfinished"/></message>
<message><source>Pipe '{pipe}' ends {gap:.2f} m from pipe '{other}', and is not joined to it.</source><translation type="unfinished"/></message>
<message><source>Pipe '{pipe}' has a length of {given:,.1f} m, but is drawn {drawn:,.1f} m long.</source><translation type="unfinished"/></message>
<message><source>Pipe '{pipe}' has almost no length, and joins nothing.</source><translation type="unfinished"/></message>
<message><source>Pipe '{pipe}' has no value in the field '{field}'.</source><translation type="unfinished"/></message>
<message><source>Pipe '{pipe}' has {value:g} in the field '{field}'. A usual value is from {low:g} to {high:g}.</source><translation type="unfinished"/></message>
<message><source>Pipe '{pipe}' is in a network that has no source in service. Add a layer of reservoirs or tanks.</source><translation type="unfinished"/></message>
<message numerus="yes"><source>Pipe '{pipe}' is in a part of the network that is not connected to any source. That part has {count} pipes, and is {length:,.0f} m long.</source><translation type="unfinished"><numerusform/></translation></message>
<message><source>Pipe '{pipe}' lies on pipe '{other}' for {length:.1f} m, so they count as parallel mains.</source><translation type="unfinished"/></message>
<message><source>Pipe ends and points are joined if they are within this distance of each other, or of a pipe.</source><translation type="unfinished"/></message>
<message><source>Pipe ends within this distance of a reservoir or a tank are joined to it. Use this if your pipes stop at the wall, short of the point.</source><translation type="unfinished"/></message>
<message><source>Pipe id field of the breaks</source><translation type="unfinished"/></message>
<message><source>Pipe results</source><translation type="unfinished"/></message>
<message><source>Pipes</source><translation type="unfinished"/></message>
<message><source>Pipes are matched by id where the ids agree. Otherwise they are matched by position, direction, diameter and connection. The model may be drawn several metres off, and it may be simplified.</source><translation type="unfinished"/></message>
<message><source>Pipes in dead-end branches</source><translation type="unfinished"/></message>
<message><source>Pipes of the model</source><translation type="unfinished"/></message>
<message><source>Pipes that are off</source><translation type="unfinished"/></message>
<message><source>Pipes that are single points of failure</source><translation type="unfinished"/></message>
<message><source>Pipes that cause the interruptions</source><translation type="unfinished"/></message>
<message><source>Pipes that must be renewed (ids)</source><translation type="unfinished"/></message>
<message><source>Pipes that must not be renewed (ids)</source><translation type="unfinished"/></message>
<message><source>Pipes to review</source><translation type="unfinished"/></message>
<message><source>Place of the break</source><translation type="unfinished"/></message>
<message><source>Place of the junction</source><translation type="unfinished"/></message>
<message><source>Place of the target junction</source><translation type="unfinished"/></message>
<message><source>Places for new valves</source><translation type="unfinished"/></message>
<message><source>Places to supply together</source><translation type="unfinished"/></message>
<message><source>Plain</source><translation type="unfinished"/></message>
<message><source>Plan</source><translation type="unfinished"/></message>
<message><source>Plan no job before the year in which it is due, even if part of the budget is then not spent.</source><translation type="unfinished"/></message>
<message><source>Plan only the jobs that save more than they cost, even if part of the budget is then not spent.</source><translation type="unfinished"/></message>
<message><source>Plan renewals</source><translation type="unfinished"/></message>
<message><source>Plan valves</source><translation type="unfinished"/></message>
<message><source>Play</source><translation type="unfinished"/></message>
<message><source>Point at an input to see its help.</source><translation type="unfinished"/></message>
<message><source>Points at important places, such as hospitals, or a selection of the junctions. Each point stands for its nearest junction. You then also get the probability that all of them are connected to a source at the same time.</source><translation type="unfinished"/></message>
<message><source>Points on the pipes where a valve could be fitted. They may have the fields 'id' and pipe_id. If empty, every pipe end at a branching is considered.</source><translation type="unfinished"/></message>
<message><source>Polygons, such as a flood zone. Every pipe, pump, control valve, tank and source that they touch is taken out. In a power cut, they only say which pumps lose their power.</source><translation type="unfinished"/></message>
<message><source>PostgreSQL refused {place}. Check the connection and the schema. {reason}</source><translation type="unfinished"/></message>
<message><source>Precision of the simulation (0 to 1)</source><translation type="unfinished"/></message>
<message><source>Prepare layers</source><translation type="unfinished"/></message>
<message><source>Present value of the leakage that the plan saves</source><translation type="unfinished"/></message>
<message><source>Present value of the repairs and the undelivered water that the plan avoids</source><translation type="unfinished"/></message>
<message><source>Pressure at which delivery stops</source><translation type="unfinished"/></message>
<message><source>Pressure at which delivery stops (m)</source><translation type="unfinished"/></message>
<message><source>Pressure rise allowed by backfeed</source><translation type="unfinished"/></message>
<message><source>Pressure rise allowed by backfeed (m)</source><translation type="unfinished"/></message>
<message><source>Pressure that counts as no water</source><translation type="unfinished"/></message>
<message><source>Pressure that counts as no water (m)</source><translation type="unfinished"/></message>
<message><source>Pressure to keep during a fire</source><translation type="unfinished"/></message>
<message><source>Pressure to keep during a fire (m)</source><translation type="unfinished"/></message>
<message><source>Pressure without a fire</source><translation type="unfinished"/></message>
<message><source>Price</source><translation type="unfinished"/></message>
<message><source>Price of a new pipe</source><translation type="unfinished"/></message>
<message><source>Price of all the mains that are due now</source><translation type="unfinished"/></message>
<message><source>Print a page for each job of the latest plan, and write its workbook.</source><translation type="unfinished"/></message>
<message><source>Prints a page for each job of a renewal plan, and writes a workbook from which a contractor can price the jobs.</source><translation type="unfinished"/></message>
<message><source>Prints your results as A3 maps in one PDF. Each map has a legend, a scale bar, a north arrow, the date, and labels on the worst features.</source><translation type="unfinished"/></message>
<message><source>Probability of a failure in a day (0 to 1)</source><translation type="unfinished"/></message>
<message><source>Probability of sufficient supply</source><translation type="unfinished"/></message>
<message><source>Probability of the combinations of failures that were not simulated</source><translation type="unfinished"/></message>
<message><source>Probability that a valve sticks</source><translation type="unfinished"/></message>
<message><source>Probability that a valve sticks (0 to 1)</source><translation type="unfinished"/></message>
<message><source>Probability that all demand junctions are connected to a source at once</source><translation type="unfinished"/></message>
<message><source>Probability that all demand junctions are connected, leaving out those that no source ever reaches</source><translation type="unfinished"/></message>
<message><source>Probability that all demands are met</source><translation type="unfinished"/></message>
<message><source>Probability that all demands are met, leaving out junctions that no source ever reaches</source><translation type="unfinished"/></message>
<message><source>Probability that all nodes, including the sources, are connected to each other</source><translation type="unfinished"/></message>
<message><source>Probability that all pipes and equipment are in service at once</source><translation type="unfinished"/></message>
<message><source>Probability that all the chosen junctions are connected to a source at once</source><translation type="unfinished"/></message>
<message><source>Probability that the target junction is connected to a source</source><translation type="unfinished"/></message>
<message><source>Problem</source><translation type="unfinished"/></message>
<message><source>Problems</source><translation type="unfinished"/></message>
<message><source>Problems found</source><translation type="unfinished"/></message>
<message><source>Processor cores to use (0 for all)</source><translation type="unfinished"/></message>
<message><source>Proposals</source><translation type="unfinished"/></message>
<message><source>Propose works of all kinds, and choose the best set.</source><translation type="unfinished"/></message>
<message><source>Provisional: {title}</source><translation type="unfinished"/></message>
<message><source>Pump availability</source><translation type="unfinished"/></message>
<message><source>Pump availability (0 to 1)</source><translation type="unfinished"/></message>
<message><source>Pumping stations</source><translation type="unfinished"/></message>
<message><source>Pumps</source><translation type="unfinished"/></message>
<message><source>Pumps with a generator</source><translation type="unfinished"/></message>
<message><source>Pumps with a generator (ids)</source><translation type="unfinished"/></message>
<message><source>Pumps, check valves, PRVs and PSVs are one-way</source><translation type="unfinished"/></message>
<message><source>Put a fire at the nearest junction.</source><translation type="unfinished"/></message>
<message><source>QGIS does not read it correctly, so Mainstay reads it from the file. A selection, a filter or an edit would then not count. Clear those, or save it as a plain table.</source><translation type="unfinished"/></message>
<message><source>QUALITY asks for a concentration, but no source has one. Set SOURCE_QUALITY, or fill in the reservoirs' field 'quality'.</source><translation type="unfinished"/></message>
<message><source>Quality limit (h or mg/l)</source><translation type="unfinished"/></message>
<message><source>Quality tolerance (0 to 1)</source><translation type="unfinished"/></message>
<message><source>RECORDED_MINUTES can only be compared with a network. Give INP or PIPES.</source><translation type="unfinished"/></message>
<message><source>REQUIRED_PRESSURE must be at least 0.1 m above MINIMUM_PRESSURE.</source><translation type="unfinished"/></message>
<message><source>Random change in demand (0 to 1)</source><translation type="unfinished"/></message>
<message><source>Random days</source><translation type="unfinished"/></message>
<message><source>Random demand</source><translation type="unfinished"/></message>
<message><source>Random seed</source><translation type="unfinished"/></message>
<message><source>Rank for exercising</source><translation type="unfinished"/></message>
<message><source>Ranked hydrants</source><translation type="unfinished"/></message>
<message><source>Ranked junctions</source><translation type="unfinished"/></message>
<message><source>Ranked pipes</source><translation type="unfinished"/></message>
<message><source>Rate</source><translation type="unfinished"/></message>
<message><source>Rates by material</source><translation type="unfinished"/></message>
<message><source>Rates without records</source><translation type="unfinished"/></message>
<message><source>Reach</source><translation type="unfinished"/></message>
<message><source>Reachability</source><translation type="unfinished"/></message>
<message><source>Reachability and importance</source><translation type="unfinished"/></message>
<message><source>Reachability error</source><translation type="unfinished"/></message>
<message><source>Reachability is exact.</source><translation type="unfinished"/></message>
<message><source>Reachability is not quite exact. Its error is less than 1 in {times} at every junction.</source><translation type="unfinished"/></message>
<message><source>Read as</source><translation type="unfinished"/></message>
<message><source>Reading the data</source><translation type="unfinished"/></message>
<message><source>Reading the layers…</source><translation type="unfinished"/></message>
<message><source>Recorded minutes a customer and year</source><translation type="unfinished"/></message>
<message><source>Recorded minutes without water, per customer and year</source><translation type="unfinished"/></message>
<message><source>Register</source><translation type="unfinished"/></message>
<message><source>Reliability of a single pipe at which the target's supply is just as reliable as one pipe</source><translation type="unfinished"/></message>
<message><source>Reliability of a single pipe at which the upper bound is just as reliable as one pipe</source><translation type="unfinished"/></message>
<message><source>Reliability under each failure</source><translation type="unfinished"/></message>
<message><source>Remedies</source><translation type="unfinished"/></message>
<message><source>Remove the selected rows from the event.</source><translation type="unfinished"/></message>
<message><source>Renewal</source><translation type="unfinished"/></message>
<message><source>Renewal costs</source><translation type="unfinished"/></message>
<message><source>Renewal plan</source><translation type="unfinished"/></message>
<message><source>Repair time</source><translation type="unfinished"/></message>
<message><source>Repair time (h)</source><translation type="unfinished"/></message>
<message><source>Repair time of a pump</source><translation type="unfinished"/></message>
<message><source>Repair time of a pump (h)</source><translation type="unfinished"/></message>
<message><source>Repair times by diameter</source><translation type="unfinished"/></message>
<message><source>Repair times by diameter (mm: h)</source><translation type="unfinished"/></message>
<message><source>Repair trade-off</source><translation type="unfinished"/></message>
<message><source>Repair-time trade-off</source><translation type="unfinished"/></message>
<message><source>Replay</source><translation type="unfinished"/></message>
<message><source>Replay the event on the map.</source><translation type="unfinished"/></message>
<message><source>Report</source><translation type="unfinished"/></message>
<message><source>Required pressure</source><translation type="unfinished"/></message>
<message><source>Required pressure (m)</source><translation type="unfinished"/></message>
<message><source>Reservoirs</source><translation type="unfinished"/></message>
<message><source>Reset</source><translation type="unfinished"/></message>
<message><source>Residual pressure</source><translation type="unfinished"/></message>
<message><source>Results</source><translation type="unfinished"/></message>
<message><source>Results in other layers</source><translation type="unfinished"/></message>
<message numerus="yes"><source>Resuming an earlier run that had the same inputs. It had finished {count} of the {total} batches.</source><translation type="unfinished"><numerusform/></translation></message>
<message><source>Review the match…</source><translation type="unfinished"/></message>
<message><source>Risk</source><translation type="unfinished"/></message>
<message><source>Risk added while stuck</source><translation type="unfinished"/></message>
<message><source>Risk if the money for the new valves went to renewal instead (m³ a year)</source><translation type="unfinished"/></message>
<message><source>Risk is the volume of water that customers do not get in an average year because of pipe breaks. A pipe's risk is its breaks a year times the volume that one break leaves undelivered.</source><translation type="unfinished"/></message>
<message><source>Risk once the plan has been carried out (m³ a year)</source><translation type="unfinished"/></message>
<message><source>Risk rank</source><translation type="unfinished"/></message>
<message><source>Risk saved by exercising</source><translation type="unfinished"/></message>
<message><source>Risk score</source><translation type="unfinished"/></message>
<message><source>Risk today (m³ a year)</source><translation type="unfinished"/></message>
<message><source>Risk today if every valve were certain to close (m³ a year)</source><translation type="unfinished"/></message>
<message><source>Role in the graph</source><translation type="unfinished"/></message>
<message><source>Roughness by material</source><translation type="unfinished"/></message>
<message><source>Roughness field</source><translation type="unfinished"/></message>
<message><source>Runs a “What if” event for each row of a table, and puts their main figures side by side.</source><translation type="unfinished"/></message>
<message><source>Runs of pipes from one branching to the next, within the looped parts</source><translation type="unfinished"/></message>
<message><source>SCHEDULER needs the Python package 'distributed', which is not installed. Install it, or leave SCHEDULER empty.</source><translation type="unfinished"/></message>
<message><source>SHARE_PUMP, SHARE_PIPE and SHARE_SOURCE do not add up to 1. They were scaled so that they do. Check the three values.</source><translation type="unfinished"/></message>
<message><source>START_HOURS has the hour {hour:g}. For this model, give hours from 0 to {latest:d}.</source><translation type="unfinished"/></message>
<message numerus="yes"><source>START_HOURS has {count} hours. Give at most {most}, or leave it empty.</source><translation type="unfinished"><numerusform/></translation></message>
<message><source>STEPS is {steps:d}, which does not divide a day into whole seconds. Use a number such as 24, 48 or 96.</source><translation type="unfinished"/></message>
<message><source>SURROUNDINGS cannot be used, because the pipes have no lines. Leave it empty.</source><translation type="unfinished"/></message>
<message><source>SURROUNDINGS: layer '{layer}' has no geometry. Choose a layer of points, lines or areas.</source><translation type="unfinished"/></message>
<message><source>Save as…</source><translation type="unfinished"/></message>
<message><source>Saved {}</source><translation type="unfinished"/></message>
<message><source>Saved {} and {}.</source><translation type="unfinished"/></message>
<message><source>Saves your network as an EPANET input file, with the pipes joined and split as the analyses use them.</source><translation type="unfinished"/></message>
<message><source>Saving the results that have finished…</source><translation type="unfinished"/></message>
<message><source>Schedule</source><translation type="unfinished"/></message>
<message><source>See and change the prices and the discount rate.</source><translation type="unfinished"/></message>
<message><source>See and change the prices and the lives of the works.</source><translation type="unfinished"/></message>
<message><source>See and change the repair times, the break rates and the other assumptions, or load them from a file.</source><translation type="unfinished"/></message>
<message><source>See which pipes count as services and which valves can shut a main, and correct that.</source><translation type="unfinished"/></message>
<message><source>Segments need isolation valves. Set ISOLATION_VALVES to a layer that has line valves in service.</source><translation type="unfinished"/></message>
<message><source>Segments need isolation valves. Set ISOLATION_VALVES. If the model's own valves are the isolation valves, set MODEL_VALVES instead.</source><translation type="unfinished"/></message>
<message><source>Select</source><translation type="unfinished"/></message>
<message><source>Select some features in the active layer first.</source><translation type="unfinished"/></message>
<message><source>Select these pipes</source><translation type="unfinished"/></message>
<message><source>Set STATUS_FIELD to a field of the pipes. Also set IN_SERVICE to the values of that field that mean in service.</source><translation type="unfinished"/></message>
<message><source>Set it to a number {span}.</source><translation type="unfinished"/></message>
<message><source>Set it to a text, or to a list of values.</source><translation type="unfinished"/></message>
<message><source>Set it to a whole number {span}.</source><translation type="unfinished"/></message>
<message><source>Set it to one text.</source><translation type="unfinished"/></message>
<message><source>Set it to the path of a file.</source><translation type="unfinished"/></message>
<message><source>Set it to the path of a folder.</source><translation type="unfinished"/></message>
<message><source>Set it to true or false.</source><translation type="unfinished"/></message>
<message><source>Share cut off</source><translation type="unfinished"/></message>
<message><source>Share of breaks that need a shut-off</source><translation type="unfinished"/></message>
<message><source>Share of breaks that need a shut-off (0 to 1)</source><translation type="unfinished"/></message>
<message><source>Share of days with enough water when nothing has failed</source><translation type="unfinished"/></message>
<message><source>Share of days with enough water, failures included, at the lower end of its range</source><translation type="unfinished"/></message>
<message><source>Share of demand that is enough (0 to 1)</source><translation type="unfinished"/></message>
<message><source>Share of pipe failures (0 to 1)</source><translation type="unfinished"/></message>
<message><source>Share of pump failures (0 to 1)</source><translation type="unfinished"/></message>
<message><source>Share of source failures (0 to 1)</source><translation type="unfinished"/></message>
<message><source>Share of the breaks that needed a shut-off</source><translation type="unfinished"/></message>
<message><source>Share of the length of the register's mains that has a match</source><translation type="unfinished"/></message>
<message><source>Share of the matched length that is doubtful</source><translation type="unfinished"/></message>
<message><source>Share of the minutes</source><translation type="unfinished"/></message>
<message><source>Share of the model's length that has a match</source><translation type="unfinished"/></message>
<message><source>Share of the test years' breaks on the 10% of the length with the highest fitted rates</source><translation type="unfinished"/></message>
<message><source>Share of the test years' breaks on the 10% of the length with the most past breaks per km</source><translation type="unfinished"/></message>
<message><source>Share of the test years' breaks on the oldest 10% of the length</source><translation type="unfinished"/></message>
<message><source>Sheet for the crew</source><translation type="unfinished"/></message>
<message><source>Sheet for the crew (PDF)…</source><translation type="unfinished"/></message>
<message><source>Sheet: {}</source><translation type="unfinished"/></message>
<message><source>Shortest job</source><translation type="unfinished"/></message>
<message><source>Shortest job (m)</source><translation type="unfinished"/></message>
<message><source>Shortfall without any failure</source><translation type="unfinished"/></message>
<message><source>Shows how much more water customers would get on a day with a failure if repairs were faster.</source><translation type="unfinished"/></message>
<message><source>Shows what different yearly renewal budgets do to the network over the next decades, by default for thirty years.</source><translation type="unfinished"/></message>
<message><source>Shows what happens when one pipe breaks: which valves to close, and which customers lose water or pressure.</source><translation type="unfinished"/></message>
<message><source>Shows where the water supply is fragile, and which pipes matter most.</source><translation type="unfinished"/></message>
<message><source>Shows which parts of the network are looped, and which depend on a single pipe.</source><translation type="unfinished"/></message>
<message><source>Shows which pipes cause one junction's minutes without water, and the share of each.</source><translation type="unfinished"/></message>
<message><source>Shows who loses water, and when, if several assets are out at once, if the power is cut, or if there is a fire.</source><translation type="unfinished"/></message>
<message><source>Shut off a pipe</source><translation type="unfinished"/></message>
<message><source>Shut-off</source><translation type="unfinished"/></message>
<message><source>Shut-off segment</source><translation type="unfinished"/></message>
<message><source>Shut-off segments</source><translation type="unfinished"/></message>
<message><source>Shutting it off disconnects no customer.</source><translation type="unfinished"/></message>
<message numerus="yes"><source>Shutting it off disconnects {count} customers.</source><translation type="unfinished"><numerusform/></translation></message>
<message><source>Simulate failures (FDV, FDD, FDQ)</source><translation type="unfinished"/></message>
<message><source>Simulated days</source><translation type="unfinished"/></message>
<message><source>Simulated outages</source><translation type="unfinished"/></message>
<message><source>Simulates many days with random demands and failures, and maps how much of its water each junction gets.</source><translation type="unfinished"/></message>
<message><source>Simulating the pressures and the tank levels…</source><translation type="unfinished"/></message>
<message><source>Single feeds to duplicate</source><translation type="unfinished"/></message>
<message><source>Size of the cache (MB)</source><translation type="unfinished"/></message>
<message><source>Skip calculations that hardly matter</source><translation type="unfinished"/></message>
<message><source>Skip the hydraulic calculations that would hardly change the answer. Turn this off to calculate every case in full, which is much slower.</source><translation type="unfinished"/></message>
<message><source>Smallest cut</source><translation type="unfinished"/></message>
<message><source>Smallest sets of pipes that can meet all demands, counted only on a small network</source><translation type="unfinished"/></message>
<message><source>Smallest sets of pipes that meet all demands</source><translation type="unfinished"/></message>
<message><source>Snapping distance</source><translation type="unfinished"/></message>
<message><source>Snapping distance (m)</source><translation type="unfinished"/></message>
<message><source>Snapping distance for breaks (m)</source><translation type="unfinished"/></message>
<message><source>Snapping distance for sources</source><translation type="unfinished"/></message>
<message><source>Snapping distance for sources (m)</source><translation type="unfinished"/></message>
<message><source>Snapping distance for valves</source><translation type="unfinished"/></message>
<message><source>Snapping distance for valves (m)</source><translation type="unfinished"/></message>
<message><source>So many valves stick that a shut-off grows over much of the network. Lower VALVE_FAILURE. Also check that the field 'p_close' is the probability that a valve does close.</source><translation type="unfinished"/></message>
<message><source>Some controls of the model depend on the pressure at a junction ({ids!r:3}). They do not act in this test. If one starts a fire pump, the fire flow is too low. To let them act, follow a fire with “What if”.</source><translation type="unfinished"/></message>
<message><source>Some demand junctions are not connected to any source, so the probability that all demands are met is 0. The other results leave those junctions out. Run “Check the network” to find the gaps.</source><translation type="unfinished"/></message>
<message><source>Source</source><translation type="unfinished"/></message>
<message><source>Source concentration (mg/l)</source><translation type="unfinished"/></message>
<message><source>Source concentration may fall by (0 to 1)</source><translation type="unfinished"/></message>
<message><source>Source concentration may rise by (fraction)</source><translation type="unfinished"/></message>
<message><source>Spare the pipes in the area</source><translation type="unfinished"/></message>
<message><source>Spread of the recorded hours, as the standard deviation of their logarithm</source><translation type="unfinished"/></message>
<message><source>Spread of the repair time</source><translation type="unfinished"/></message>
<message><source>Standard error of the fraction of delivered demand</source><translation type="unfinished"/></message>
<message><source>Standard error of the fraction of delivered quality</source><translation type="unfinished"/></message>
<message><source>Standard error of the fraction of delivered volume</source><translation type="unfinished"/></message>
<message><source>Standard error of the network's overall reliability</source><translation type="unfinished"/></message>
<message><source>Standby pump costs</source><translation type="unfinished"/></message>
<message><source>Standby pumps</source><translation type="unfinished"/></message>
<message><source>Start an empty event.</source><translation type="unfinished"/></message>
<message><source>Start from a copy of this event.</source><translation type="unfinished"/></message>
<message><source>Start node field</source><translation type="unfinished"/></message>
<message><source>Start time</source><translation type="unfinished"/></message>
<message><source>Start time (h)</source><translation type="unfinished"/></message>
<message><source>Start with two results. Minutes without water shows which customers suffer. Risk shows which pipes cause the most undelivered water.</source><translation type="unfinished"/></message>
<message><source>State in the shut-off</source><translation type="unfinished"/></message>
<message><source>Status field of the pipes</source><translation type="unfinished"/></message>
<message><source>Steady, at mean demand</source><translation type="unfinished"/></message>
<message><source>Stop every pump that has no generator. A pump has one if its field 'backup' is 1. If you also give an area, only the pumps in it stop, and nothing else there is taken out.</source><translation type="unfinished"/></message>
<message><source>Storage costs</source><translation type="unfinished"/></message>
<message><source>Stuck valves (ids)</source><translation type="unfinished"/></message>
<message><source>Sufficient supply, upper bound</source><translation type="unfinished"/></message>
<message><source>Summary</source><translation type="unfinished"/></message>
<message><source>Supply reliability (NSR) and hydraulic importance</source><translation type="unfinished"/></message>
<message><source>Surface</source><translation type="unfinished"/></message>
<message><source>Surroundings</source><translation type="unfinished"/></message>
<message><source>Surroundings, such as railways, main roads, rivers and hospitals</source><translation type="unfinished"/></message>
<message><source>Synthetic town</source><translation type="unfinished"/></message>
<message><source>TARGET: the junction '{id}' is not connected to any source, so it has no paths or cuts. Run “Check the network” to find the gap.</source><translation type="unfinished"/></message>
<message><source>Table of events</source><translation type="unfinished"/></message>
<message><source>Table of matches</source><translation type="unfinished"/></message>
<message><source>Table of patterns, curves and controls</source><translation type="unfinished"/></message>
<message><source>Tank</source><translation type="unfinished"/></message>
<message><source>Tank '{id}' has a 'level_m' that is not between its 'min_lvl_m' and its 'max_lvl_m'. No hydraulic analysis can run until you correct it.</source><translation type="unfinished"/></message>
<message><source>Tank '{tank}' has the volume curve '{curve}', whose volume does not rise with the level.</source><translation type="unfinished"/></message>
<message><source>Tanks</source><translation type="unfinished"/></message>
<message><source>Tanks are sources</source><translation type="unfinished"/></message>
<message><source>Target</source><translation type="unfinished"/></message>
<message><source>Target (minutes a customer and year)</source><translation type="unfinished"/></message>
<message><source>Target junction (id)</source><translation type="unfinished"/></message>
<message><source>Test the hydrants</source><translation type="unfinished"/></message>
<message><source>That adds {added:%} to the pipes' risk.</source><translation type="unfinished"/></message>
<message><source>That failed: {}. The Log Messages panel has more.</source><translation type="unfinished"/></message>
<message><source>That is a cautious estimate, and the true difference is probably smaller.</source><translation type="unfinished"/></message>
<message><source>That point lies outside the network's CRS.</source><translation type="unfinished"/></message>
<message><source>The CRS belonged to the previous file, so it was cleared. Choose the CRS of this file.</source><translation type="unfinished"/></message>
<message><source>The Dask cluster at '{address}' failed: {reason}.</source><translation type="unfinished"/></message>
<message><source>The Dask cluster at '{address}' failed: {reason}. Its scheduler and workers need the package qgis-mainstay {version}.</source><translation type="unfinished"/></message>
<message><source>The Dask scheduler at '{address}' has had no worker for a minute. Start one, and run again.</source><translation type="unfinished"/></message>
<message><source>The Dask scheduler at '{address}' stopped answering. Start it again, or leave SCHEDULER empty.</source><translation type="unfinished"/></message>
<message><source>The EPANET model uses the {stated} head-loss formula, but HEADLOSS is set to {chosen}. The roughness is read as {chosen}, which changes every pressure. To follow the model, leave HEADLOSS unset.</source><translation type="unfinished"/></message>
<message><source>The GeoPackage did not take {styles!r}. It may be full or locked.</source><translation type="unfinished"/></message>
<message><source>The Hazen-Williams C for each material. It is used for pipes that have no roughness. The defaults are assumptions.</source><translation type="unfinished"/></message>
<message><source>The NSR with one link out of service is approximate, and may be wrong by up to {error}. Do not rely on smaller differences.</source><translation type="unfinished"/></message>
<message><source>The ORI of the network lies between {low:.4f} and {high:.4f}. The difference comes from failure conditions that were left out, which occur {share:%} of the time.</source><translation type="unfinished"/></message>
<message><source>The ORI of the network lies between {low:.4f} and {high:.4f}. The difference comes from failure conditions that were left out, which occur {share:%} of the time. To add the most likely ones, use DOUBLE_FAILURES.</source><translation type="unfinished"/></message>
<message><source>The PDF to write. It has one A3 page for each map.</source><translation type="unfinished"/></message>
<message><source>The action 'Select these pipes' could not be added to the layers of minimal cuts.</source><translation type="unfinished"/></message>
<message><source>The advanced parameters of this dialog could not be grouped by topic. They still work.</source><translation type="unfinished"/></message>
<message><source>The answer depends on how fast the pipes age. If you have break records, give them in “Break records”. Each pipe then has its own ageing, and the charts show the uncertainty.</source><translation type="unfinished"/></message>
<message numerus="yes"><source>The assumptions file gives {names}, but this run sets them back to the preset's values. A saved model or batch does that if only its file was changed. To use the file, give them the file's values.</source><translation type="unfinished"><numerusform/></translation></message>
<message><source>The assumptions that you did not set are those of the papers, which give far more minutes without water than utilities record. For realistic figures, set PRESET to 'Typical utility'.</source><translation type="unfinished"/></message>
<message><source>The available flow is the most that can be drawn while the hydrant and every customer keep the required pressure. Each hydrant also gets the id of the junction that limits it. Customers who lack that pressure even without a fire are listed apart, and limit no other hydrant.</source><translation type="unfinished"/></message>
<message><source>The average number of customers who are without water after one failure.</source><translation type="unfinished"/></message>
<message numerus="yes"><source>The back-test expected {count} breaks in those years, which is {error:.0%} too few.</source><translation type="unfinished"><numerusform/></translation></message>
<message numerus="yes"><source>The back-test expected {count} breaks in those years, which is {error:.0%} too many.</source><translation type="unfinished"><numerusform/></translation></message>
<message><source>The bands of all records overlap, so they do not show the spread of the repair time. It stays at {spread:g}, and the mean is uncertain. Record the hours more exactly.</source><translation type="unfinished"/></message>
<message><source>The base map could not be drawn, so the sheet has none.</source><translation type="unfinished"/></message>
<message><source>The batch could not take the panel's network and settings. Enter them in each row.</source><translation type="unfinished"/></message>
<message><source>The break rate in the first year of the plan.</source><translation type="unfinished"/></message>
<message><source>The break rate of a new pipe if the plan renews this one, and otherwise today's rate.</source><translation type="unfinished"/></message>
<message><source>The break rate of a pipe just after its renewal. The default is an assumption. “Fit break rates” gives the value for your network.</source><translation type="unfinished"/></message>
<message><source>The break rate of each material, such as CI: 0.18, PVC: 0.02. Usual spellings of a material are recognised. A pipe's own field break_rate overrides this.</source><translation type="unfinished"/></message>
<message><source>The break rates have no lower and upper bounds, so the outlook cannot show how uncertain it is. Give your break records as BREAKS. That gives the bounds, and also how fast your own pipes age.</source><translation type="unfinished"/></message>
<message numerus="yes"><source>The break rates were fitted to {count} records in BREAKS, as “Fit break rates” does. They replace the assumed rates, and those in the field 'break_rate'.</source><translation type="unfinished"><numerusform/></translation></message>
<message><source>The break records can be points near the pipes, or a table with a date and a pipe id. With pipe ids, neither layer needs a geometry. The rates are tested against the latest years of the records, and the report shows how well they predicted those breaks.</source><translation type="unfinished"/></message>
<message><source>The break records do not show clearly how fast the mains age. The fitted growth is {fitted:.1f}% a year, but it may be {high:.1f}%. Then {most} km would be due within {years} years, and not {km} km. Do not rely on the later due years, and make the plan again when you have more records.</source><translation type="unfinished"/></message>
<message><source>The breaks are dated by the field '{date_field}', and matched to pipes by the field '{pipe_field}'. Where that is empty, a break goes to the nearest pipe within {reach:g} m.</source><translation type="unfinished"/></message>
<message><source>The breaks are dated by the field '{date_field}'. Each goes to the nearest pipe within {reach:g} m.</source><translation type="unfinished"/></message>
<message><source>The breaks are dated by the field '{field}', and not by '{other}'. If '{field}' is the year in which the pipe was laid, the rates are far off. In that case, set BREAK_DATE_FIELD.</source><translation type="unfinished"/></message>
<message><source>The breaks cannot be matched to pipes by their position. To match them by id, set BREAK_PIPE_FIELD and PIPE_ID_FIELD.</source><translation type="unfinished"/></message>
<message><source>The breaks have no field that is named like a date. Set BREAK_DATE_FIELD to one of {fields!r:20}.</source><translation type="unfinished"/></message>
<message><source>The breaks per km in a year for each material. They are used only if “Rates without records” is set to this table. The defaults are assumptions, so enter your own.</source><translation type="unfinished"/></message>
<message><source>The breaks per km of pipe in a year, for pipes that have no value in the field break_rate, and whose material is not in “Break rates by material”. If empty, the rate is estimated from the diameter (Gargano and Pianese 2000).</source><translation type="unfinished"/></message>
<message><source>The breaks that a renewal avoids are counted for this many years from the start of the plan. If the plan is longer, its length is used.</source><translation type="unfinished"/></message>
<message><source>The capacity of every pipe and pump is multiplied by this factor.</source><translation type="unfinished"/></message>
<message><source>The cause may be this version of QGIS. The Log Messages panel has the details.</source><translation type="unfinished"/></message>
<message><source>The check found no problems.</source><translation type="unfinished"/></message>
<message numerus="yes"><source>The check found {count} problems: {kinds}.</source><translation type="unfinished"><numerusform/></translation></message>
<message><source>The chosen works together have a side effect. {harm} Check the changed network before you decide.</source><translation type="unfinished"/></message>
<message><source>The class of the cost of one break, from 1 for the lowest to 5 for the highest.</source><translation type="unfinished"/></message>
<message><source>The class of the main's break rate, from 1 for the lowest to 5 for the highest.</source><translation type="unfinished"/></message>
<message numerus="yes"><source>The classes of diameters from {sizes} have fewer than {fewest} records, so their hours were not fitted. They keep those of REPAIR_BY_SIZE, or else take the mean of the log.</source><translation type="unfinished"><numerusform/></translation></message>
<message><source>The concentration of the substance in the water of every reservoir. If empty, each source uses its own field 'quality'.</source><translation type="unfinished"/></message>
<message><source>The confidence of a job comes from {draws} draws of the break rates. Chance moves it by up to {error:.2f}. Each draw ranks the same jobs again, and does not form new ones. So the confidence is rather too high than too low.</source><translation type="unfinished"/></message>
<message numerus="yes"><source>The controls of {links!r} follow the level of the tanks {ids!r}, which are shut off. That level no longer changes, so a pump that is off at the start stays off. The loss may then be too high, because an operator would start that pump by hand. Plan for that, and try a START_HOUR at which it is running.</source><translation type="unfinished"><numerusform/></translation></message>
<message><source>The coordinate reference system of the coordinates in the EPANET file. It puts the results in the right place on the map.</source><translation type="unfinished"/></message>
<message><source>The coordinates lie outside their CRS ({crs}). Set the CRS that they are really in.</source><translation type="unfinished"/></message>
<message><source>The cost of one break went from {before} to {after}.</source><translation type="unfinished"/></message>
<message><source>The cost of one valve, including its installation. The default is an assumption, so enter your own value.</source><translation type="unfinished"/></message>
<message><source>The cost of renewing one metre of pipe, for each diameter in mm. Diameters in between are interpolated. A pipe's own field renew_cost overrides this. The defaults are assumptions, so enter your own.</source><translation type="unfinished"/></message>
<message><source>The cost of renewing the pipe, including its share of the cost of the site.</source><translation type="unfinished"/></message>
<message><source>The cost of repairing one break. A pipe's own field break_cost overrides this. The default is an assumption, so enter your own value.</source><translation type="unfinished"/></message>
<message><source>The costs of this run could not be saved with the project. Enter them in the panel.</source><translation type="unfinished"/></message>
<message><source>The customers cannot be counted, so the minutes without water are NULL. {reason}</source><translation type="unfinished"/></message>
<message><source>The customers cannot be counted, so the sheets list none. {reason}</source><translation type="unfinished"/></message>
<message><source>The customers who lose their water or their pressure, and when that happens. Without a customer layer, they are counted by junction.</source><translation type="unfinished"/></message>
<message><source>The customers, as points or polygons. Each is served from the pipe in its field pipe_id, or else from the nearest distribution main or service. The field 'customers' can say how many a point stands for, and the field 'weight' how important they are. If empty, the junctions' fields 'customers' or 'population' are used. Without those, the number is estimated from the demand.</source><translation type="unfinished"/></message>
<message><source>The customers, as points or polygons. Each one's demand is placed at the nearer end of its pipe, with its demand pattern if it has one.</source><translation type="unfinished"/></message>
<message><source>The data give no customers, so Mainstay assumes one customer for every {litres} litres a day of demand. All numbers of customers are therefore estimates. For real numbers, give CUSTOMERS, or give the junctions a field 'customers' or 'population'.</source><translation type="unfinished"/></message>
<message><source>The data give no demands, so Mainstay assumes {per_km:g} l/s per km of pipe, or {total} l/s in all. So {effect}. Set TOTAL_DEMAND, or give a layer of junctions with a field 'demand_lps'.</source><translation type="unfinished"/></message>
<message><source>The data have no closed valve or pipe that a crew may open, so BACKFEED_H has no effect.</source><translation type="unfinished"/></message>
<message><source>The day is divided into this many intervals, and each gets a new random demand. An interval must be a whole number of seconds. With 48, it is half an hour.</source><translation type="unfinished"/></message>
<message><source>The days that are simulated first, so that the water has a realistic age or concentration. If empty, the warm-up lasts until the water age has settled. For a lower limit on the concentration it lasts 14 days, and for an upper limit there is none.</source><translation type="unfinished"/></message>
<message><source>The default costs are assumptions. Enter your own in “Renewal costs” and under the advanced parameters, or on the page Plan of the panel. “Surroundings” make a break and a renewal dearer near railways, roads, rivers and hospitals.</source><translation type="unfinished"/></message>
<message><source>The default costs are assumptions. Enter your own in “Renewal costs”, and under the advanced parameters.</source><translation type="unfinished"/></message>
<message><source>The default costs are assumptions. Enter your own under the advanced parameters. A link main is only a straight-line sketch. To keep it from crossing rivers and railways, give those as “Barriers”.</source><translation type="unfinished"/></message>
<message><source>The demand of {total:g} l/s is shared equally among the customers. For the hydraulics, it is spread over the junctions by the length of their pipes.</source><translation type="unfinished"/></message>
<message><source>The demand of {total:g} l/s is spread along the pipes by their length. So a long pipe with few customers can rank too high. To avoid that, give CUSTOMERS.</source><translation type="unfinished"/></message>
<message><source>The demands are those of hour {hour:g}. Where a capacity was calculated, it is at least the flow that the link carries at that hour.</source><translation type="unfinished"/></message>
<message><source>The discount rate is 0, so the price of a new pipe has no yearly cost. Every main that breaks more often than a new one is then due at once. Enter your cost of capital as DISCOUNT.</source><translation type="unfinished"/></message>
<message><source>The disk is full, or cannot be reached. Free some space, or choose another place.</source><translation type="unfinished"/></message>
<message><source>The earlier plan ended in {year}.</source><translation type="unfinished"/></message>
<message><source>The earlier table '{table}' had fields of your own, so it was kept as '{copy}'. Delete it when you no longer need it.</source><translation type="unfinished"/></message>
<message><source>The effect on the water's quality could not be checked. {reason}</source><translation type="unfinished"/></message>
<message><source>The ends of the pipe '{id}' have no coordinates. Give it a length.</source><translation type="unfinished"/></message>
<message><source>The example network to create.</source><translation type="unfinished"/></message>
<message><source>The existing isolation valves, ranked by the risk that is saved if each one is certain to close.</source><translation type="unfinished"/></message>
<message><source>The expected number of breaks per km of pipe in a year. The other analyses read this field.</source><translation type="unfinished"/></message>
<message><source>The farthest that a pipe of the model may be drawn from its pipe in the register. A pipe whose bends were left out only needs its ends this near.</source><translation type="unfinished"/></message>
<message><source>The features after the change, with the difference in each result added.</source><translation type="unfinished"/></message>
<message><source>The features of the two layers cannot be paired. Both layers need a field of unique ids, or a geometry.</source><translation type="unfinished"/></message>
<message><source>The field 'renew_cost' is typically only {ratio:%} of the price that UNIT_COSTS gives. It is read as the cost of the whole pipe, so renewal may look far too cheap. If it is the cost of one metre, multiply it by the length.</source><translation type="unfinished"/></message>
<message><source>The field '{field}' has the spreadsheet error '{value}'. Correct the formula.</source><translation type="unfinished"/></message>
<message><source>The field '{field}' has the value '{value}'. Write a number, such as 18.</source><translation type="unfinished"/></message>
<message><source>The field '{field}' has the value '{value}'. Write yes or no.</source><translation type="unfinished"/></message>
<message><source>The field that becomes demand_lps in the new layers. If empty, Mainstay looks for a usual name.</source><translation type="unfinished"/></message>
<message><source>The field that becomes diam_mm in the new layers. If empty, Mainstay looks for a usual name.</source><translation type="unfinished"/></message>
<message><source>The field that becomes elev_m in the new layers. If empty, Mainstay looks for a usual name.</source><translation type="unfinished"/></message>
<message><source>The field that becomes from_node in the new layers. If empty, Mainstay looks for a usual name.</source><translation type="unfinished"/></message>
<message><source>The field that becomes head_m in the new layers. If empty, Mainstay looks for a usual name.</source><translation type="unfinished"/></message>
<message><source>The field that becomes id in the new layers. If empty, Mainstay looks for a usual name.</source><translation type="unfinished"/></message>
<message><source>The field that becomes length_m in the new layers. If empty, Mainstay looks for a usual name.</source><translation type="unfinished"/></message>
<message><source>The field that becomes material in the new layers. If empty, Mainstay looks for a usual name.</source><translation type="unfinished"/></message>
<message><source>The field that becomes roughness in the new layers. If empty, Mainstay looks for a usual name.</source><translation type="unfinished"/></message>
<message><source>The field that becomes to_node in the new layers. If empty, Mainstay looks for a usual name.</source><translation type="unfinished"/></message>
<message><source>The field that becomes year in the new layers. If empty, Mainstay looks for a usual name.</source><translation type="unfinished"/></message>
<message><source>The field that tells whether a pipe is in service. Use it together with “Values that mean in service”.</source><translation type="unfinished"/></message>
<message><source>The field with each pipe's id. If empty, Mainstay looks for a usual name, such as 'id'.</source><translation type="unfinished"/></message>
<message><source>The field with the date of each interruption. If empty, it is recognised by its name.</source><translation type="unfinished"/></message>
<message><source>The field with the date or the year of the break. If empty, Mainstay looks for a usual name, such as 'date'.</source><translation type="unfinished"/></message>
<message><source>The field with the hours for which the water was off. If empty, it is recognised by its name.</source><translation type="unfinished"/></message>
<message><source>The field with the id of the pipe that broke. If empty, Mainstay looks for a usual name, such as pipe_id or asset_id. Without such a field, each break belongs to the nearest pipe.</source><translation type="unfinished"/></message>
<message><source>The field with the number of customers who were off. If empty, it is recognised by its name.</source><translation type="unfinished"/></message>
<message><source>The file '{file}'</source><translation type="unfinished"/></message>
<message><source>The file '{file}' cannot be read: {reason}.</source><translation type="unfinished"/></message>
<message><source>The file '{}' is used.</source><translation type="unfinished"/></message>
<message><source>The file cannot be read as '{encoding}'. Set ENCODING to another one, or leave it empty.</source><translation type="unfinished"/></message>
<message><source>The file does not state its units. It is read as EPANET reads it, in US gallons a minute, feet and inches. If the model is metric, every figure is wrong. In that case, add a line such as 'UNITS LPS' to [OPTIONS].</source><translation type="unfinished"/></message>
<message><source>The file has a table '{table}' of your own. It was left as it is, so the example has no such layer. To get one, choose another file.</source><translation type="unfinished"/></message>
<message><source>The file has no coordinates. The maps show a schematic layout, and not real places. For real maps, add coordinates to the model.</source><translation type="unfinished"/></message>
<message numerus="yes"><source>The file has {count} rows that EPANET ignores: {rows}. Mainstay ignores them too. If they are meant to count, correct the file.</source><translation type="unfinished"><numerusform/></translation></message>
<message><source>The file is in US units. In SI units, EPANET 2.3 misreads the power of a constant-power pump.</source><translation type="unfinished"/></message>
<message><source>The file is not Unicode, so it was read as {encoding}. If the ids look wrong, set ENCODING.</source><translation type="unfinished"/></message>
<message><source>The file of the layer '{layer}' also holds a table 'operations'. Its patterns, controls and options are used. If it belongs to another network, move one of the two to a file of its own.</source><translation type="unfinished"/></message>
<message><source>The file to write. It gets one layer for the pipes, one for the junctions, and so on. If the file exists, only the tables that Mainstay wrote are replaced.</source><translation type="unfinished"/></message>
<message><source>The file to write. It is in l/s and metres. If a pump has a constant power, it is in US units instead.</source><translation type="unfinished"/></message>
<message><source>The fire</source><translation type="unfinished"/></message>
<message><source>The fire at the hydrant '{hydrant}' draws its water at the nearby junction '{junction}'.</source><translation type="unfinished"/></message>
<message><source>The first break is in {year:d}, which is {gap:.1f} years before the next one. All that time counts as recorded, so the rates are too low if its date is wrong. Check that date, or set FROM_YEAR.</source><translation type="unfinished"/></message>
<message><source>The first year in which keeping the main costs more than a new one. A main that is overdue has the first year of the plan. It is empty if the main is not due within 200 years.</source><translation type="unfinished"/></message>
<message><source>The fitted rates were aged from {fitted} to {year}, which is START_YEAR.</source><translation type="unfinished"/></message>
<message><source>The fixed cost of one work site, such as permits, traffic control and bringing the crew. A site is a connected stretch of pipes that is renewed in one year. With this cost, the plan renews neighbouring pipes together.</source><translation type="unfinished"/></message>
<message><source>The flow against which the hydrant was tested.</source><translation type="unfinished"/></message>
<message><source>The flow that is needed to fight a fire. The default is 1,000 gpm. In the test of the hydrants, a hydrant's own field need_lps overrides this.</source><translation type="unfinished"/></message>
<message><source>The flow that is not delivered while this pipe or equipment is out of service, by default at the peak hour.</source><translation type="unfinished"/></message>
<message><source>The folder '{folder}' cannot be made: {reason}.</source><translation type="unfinished"/></message>
<message><source>The four break rates at which the classes 2, 3, 4 and 5 begin, separated by commas.</source><translation type="unfinished"/></message>
<message><source>The four costs of one break at which the classes 2, 3, 4 and 5 begin, separated by commas. If empty, they are 1.5, 3, 10 and 30 times “Cost of a repair”.</source><translation type="unfinished"/></message>
<message><source>The fraction of delivered demand (FDD) counts the time in which a junction gets at least this share of its demand.</source><translation type="unfinished"/></message>
<message><source>The fraction of delivered volume (FDV) is the share of the water that arrives. The fraction of delivered demand (FDD) is the share of the time with enough water. The fraction of delivered quality (FDQ) is the share of the time with good water. The method is that of Ostfeld et al. (2002), and it needs a hydraulic model.</source><translation type="unfinished"/></message>
<message><source>The head-loss formula to which the pipes' roughness values belong.</source><translation type="unfinished"/></message>
<message numerus="yes"><source>The highest pressure rises far at {count} junctions. At '{id}' it rises by {rise} m.</source><translation type="unfinished"><numerusform/></translation></message>
<message><source>The hours from the break until a customer who is not cut off loses water, for example because a tank runs empty. It is for the worst time of day, and is empty if this does not happen within the repair time.</source><translation type="unfinished"/></message>
<message><source>The hours from the start of the event until the junction or the customer has no water. It is 0 if the water is off at once, and empty if it lasts.</source><translation type="unfinished"/></message>
<message><source>The hours from the start of the shut-off until the junction or the customer reaches its state.</source><translation type="unfinished"/></message>
<message><source>The hours from the start of the shut-off until the pressure is too low. It is empty if the water is off at once.</source><translation type="unfinished"/></message>
<message><source>The hours in an average year in which a pipe break keeps the hydrant from giving the needed flow. It is empty for a hydrant that fails even without a break.</source><translation type="unfinished"/></message>
<message><source>The hydrant '{hydrant}' is on a pipe that is shut off, so the fire gets no water from it. Try a hydrant outside the shut-off.</source><translation type="unfinished"/></message>
<message><source>The hydrants of the layer '{}' are tested at peak demand.</source><translation type="unfinished"/></message>
<message><source>The hydraulic data are incomplete. So the risk and the minutes count only the customers that a break disconnects, and FDV, FDD, FDQ and NSR were not calculated. To get them, start with “Prepare layers”, which adds most of what is missing. {gaps}</source><translation type="unfinished"/></message>
<message><source>The hydraulic reliability (HRI) is that share when nothing has failed. The overall reliability (ORI) also counts the days on which a pipe or equipment is out of service. The method is that of Gargano and Pianese (2000), and it needs a hydraulic model.</source><translation type="unfinished"/></message>
<message><source>The id of the hydrant or the junction at which water is drawn for a fire. For several, separate the ids with commas. Like a customer, a fire gets less than its flow under the required pressure.</source><translation type="unfinished"/></message>
<message><source>The id of the junction whose cuts and paths you want listed. Without a target, you get a map of the smallest cut that each pipe belongs to.</source><translation type="unfinished"/></message>
<message><source>The id of the junction whose minutes without water you want explained.</source><translation type="unfinished"/></message>
<message><source>The id of the pipe that breaks. If valves divide it, the break is placed on its longest section.</source><translation type="unfinished"/></message>
<message><source>The ids in the records' field '{field}' are not those of the layer '{layer}'. So each break was put on the nearest pipe instead, which may be the wrong one in a street with several. If the pipes have those ids in some field, choose it as PIPE_ID_FIELD.</source><translation type="unfinished"/></message>
<message><source>The ids of further pumps that keep running in a power cut, separated by commas. Use this with an EPANET file, or to try a new generator.</source><translation type="unfinished"/></message>
<message><source>The ids of important junctions, such as hospitals, separated by commas. You then also get the probability that all of them are connected to a source at the same time.</source><translation type="unfinished"/></message>
<message><source>The ids of isolation valves that cannot be closed, separated by commas. The shut-off then extends to the next valves. If several valves have the same id, the one at the edge of the shut-off is meant.</source><translation type="unfinished"/></message>
<message><source>The ids of pipes that the plan must include, separated by commas. You can also write the word 'must' in a pipe's field 'renew'.</source><translation type="unfinished"/></message>
<message><source>The ids of pipes that the plan must leave out, separated by commas. You can also write the word 'never' in a pipe's field 'renew'.</source><translation type="unfinished"/></message>
<message><source>The ids of pipes, pumps, valves, tanks and sources, separated by commas. A pipe takes its shut-off segment with it, and a valve is closed. If two kinds share an id, put the kind first, as in: pump 9, tank 2.</source><translation type="unfinished"/></message>
<message><source>The inflow at {inflows!r} fills the tank {tanks}, even without a break. The water has nowhere else to go, so the full tank is assumed to spill. Check the inflow in the model.</source><translation type="unfinished"/></message>
<message><source>The isolation valves, each with the extra demand that is cut off if it cannot be closed.</source><translation type="unfinished"/></message>
<message><source>The jobs that “Plan renewals” wrote. You can also give lines of your own, each along the pipes of a job.</source><translation type="unfinished"/></message>
<message><source>The junction results of an analysis.</source><translation type="unfinished"/></message>
<message><source>The junction results, the pipe results or the jobs from before the change.</source><translation type="unfinished"/></message>
<message><source>The junction that first falls to the required pressure as the flow grows. If that is the hydrant itself, it is the id of the hydrant or of its junction.</source><translation type="unfinished"/></message>
<message><source>The junction's interruptions in a year, from pipe breaks</source><translation type="unfinished"/></message>
<message><source>The junction's minutes without water in a year, from equipment failures</source><translation type="unfinished"/></message>
<message><source>The junction's minutes without water in a year, from pipe breaks</source><translation type="unfinished"/></message>
<message><source>The junction's supply reliability with one pipe, pump or valve closed, averaged over all of them.</source><translation type="unfinished"/></message>
<message><source>The junctions have demands of their own, so TOTAL_DEMAND is not used. To use it, clear their demands.</source><translation type="unfinished"/></message>
<message><source>The junctions that an assessment wrote. They give the maps of minutes without water and of supply. For the maps of a fire flow test, choose its hydrants here.</source><translation type="unfinished"/></message>
<message><source>The junctions that lose their water or their pressure, and when that happens.</source><translation type="unfinished"/></message>
<message numerus="yes"><source>The junctions {ids!r} were chosen on the map, up to {farthest:,.1f} m from the marked points.</source><translation type="unfinished"><numerusform/></translation></message>
<message><source>The junctions, as points with an elevation (field elev_m) and a demand (field demand_lps, in l/s). If empty, the pipe ends are used as junctions.</source><translation type="unfinished"/></message>
<message><source>The kind of problem that was found.</source><translation type="unfinished"/></message>
<message><source>The kinds of work that Mainstay proposes by itself. Your own proposals are always tried.</source><translation type="unfinished"/></message>
<message><source>The largest extra demand that a shut-off cuts off if this valve cannot be closed.</source><translation type="unfinished"/></message>
<message><source>The largest flow that the pipe, pump or valve can carry. It is empty if there is no limit.</source><translation type="unfinished"/></message>
<message><source>The largest number of isolation valves to add. Enter 0 if you only want to rank the existing valves.</source><translation type="unfinished"/></message>
<message><source>The largest possible error in the reachability. If the reachability was found by sampling, this is a 95% limit.</source><translation type="unfinished"/></message>
<message><source>The last break is in {year:d}, which is {gap:.1f} years after the one before. All that time counts as recorded, so the rates are too low if its date is wrong. Check that date, or set TO_YEAR.</source><translation type="unfinished"/></message>
<message><source>The later plan gives this reason. {reason}</source><translation type="unfinished"/></message>
<message><source>The layer '{layer}' needs a value in a field '{field}' for {ids!r:3}.</source><translation type="unfinished"/></message>
<message numerus="yes"><source>The layer '{layer}' needs values in the fields {fields!r}.</source><translation type="unfinished"><numerusform/></translation></message>
<message><source>The layer is being edited, so the results are an unsaved edit. Save the layer to keep them.</source><translation type="unfinished"/></message>
<message><source>The layers have no results to print. Give JUNCTIONS and PIPES from an assessment, or PLAN from a renewal plan.</source><translation type="unfinished"/></message>
<message><source>The layers have the field names of {schema}, and are read by its rules.</source><translation type="unfinished"/></message>
<message><source>The layers of a network are named {layers}, operations and customers. It needs pipes.</source><translation type="unfinished"/></message>
<message numerus="yes"><source>The layout has {count} valves of the {asked} that you asked for, because no further valve would gain anything. To try other positions, give CANDIDATES.</source><translation type="unfinished"><numerusform/></translation></message>
<message numerus="yes"><source>The lengths of {count} pipes were measured from the map.</source><translation type="unfinished"><numerusform/></translation></message>
<message><source>The likelihood class times the consequence class, from 1 to 25. It has the colours of the risk matrix.</source><translation type="unfinished"/></message>
<message><source>The limit for good water, at junctions that have no value in the field q_limit. If empty, it is an age of at most 72 hours, a concentration of at most 200 mg/l, or one of at least 0.2 mg/l.</source><translation type="unfinished"/></message>
<message><source>The link '{id}' starts and ends at the same node. Choose two nodes.</source><translation type="unfinished"/></message>
<message><source>The links cannot carry all the demands, even without a break. So the probability is 0, and no link is marked as essential. Check GRADIENT, CAPACITY_FACTOR and the field 'cap_lps'.</source><translation type="unfinished"/></message>
<message numerus="yes"><source>The list of cuts is complete only for cuts of up to {count} components. An incomplete list gives no lower bound, so that bound is NULL. For a longer list, raise MAX_ORDER or TIME_BUDGET.</source><translation type="unfinished"><numerusform/></translation></message>
<message numerus="yes"><source>The list of paths stops after {count} paths. An incomplete list gives no upper bound, so that bound is NULL. Use the exact reachability instead.</source><translation type="unfinished"><numerusform/></translation></message>
<message><source>The log</source><translation type="unfinished"/></message>
<message><source>The log gives no numbers of customers, so its minutes without water are not known. Choose their field in CUSTOMERS_FIELD, or set RECORDED_MINUTES.</source><translation type="unfinished"/></message>
<message><source>The log has a row for each break, with its date, its hours and its customers. The hours may be a number, a start and an end, or a band such as 4-8 hours. With a diameter or a pipe id, the hours are fitted by diameter.</source><translation type="unfinished"/></message>
<message><source>The log has {logged} interruptions a year, and the break records give {breaks} breaks a year on mains. The other breaks are taken to need no shut-off. If the log is incomplete, the minutes are too low. Check that it lists every shut-off.</source><translation type="unfinished"/></message>
<message numerus="yes"><source>The log is taken to cover this network and its {count} customers. If it covers a larger area, or that number is wrong, the recorded minutes are wrong too. In that case, set LOG_CUSTOMERS.</source><translation type="unfinished"><numerusform/></translation></message>
<message><source>The log lists no break without a shut-off, so SHUT_OFF_SHARE stays at {part:g}. To fit it, also list those breaks, with 0 hours or 0 customers. Or give all breaks in BREAKS.</source><translation type="unfinished"/></message>
<message><source>The lower end of the range that holds the true break rate with 90% probability. It is empty without break records.</source><translation type="unfinished"/></message>
<message><source>The lowest pressure at the junction during the event. It needs a hydraulic model.</source><translation type="unfinished"/></message>
<message numerus="yes"><source>The lowest pressure falls below the required one at {count} junctions. At '{id}' it falls by {fall} m, to {lowest} m.</source><translation type="unfinished"><numerusform/></translation></message>
<message><source>The map is not in metres, or not to scale: a pipe's length is about {ratio} times its length on the map. The lengths and prices of new mains use the same factor, so they may be wrong. If the network has a CRS, make sure that it is set correctly, above all for coordinates in degrees.</source><translation type="unfinished"/></message>
<message><source>The map shows everyone who is affected at any time. Slide to see one moment.</source><translation type="unfinished"/></message>
<message><source>The margin of a map says what to check and what was assumed. If these messages do not fit, they are printed in full after the last map. The print layout is also added to the project, where you can change it.</source><translation type="unfinished"/></message>
<message><source>The mean demand inside the segment.</source><translation type="unfinished"/></message>
<message><source>The mean demand of the whole network. It is used only if no junction has a demand, and is then spread over the pipes by their length.</source><translation type="unfinished"/></message>
<message><source>The mean demand outside the segment that also loses its supply when the segment is shut off.</source><translation type="unfinished"/></message>
<message><source>The mean demand that can be reached only through this pipe. It is given for bridges and for pipes in dead-end branches.</source><translation type="unfinished"/></message>
<message><source>The mean demand that is cut off when the segment is shut off, both inside it and downstream.</source><translation type="unfinished"/></message>
<message><source>The mean hours off for pipes of at least each diameter in mm. With 0: 8, 300: 16, a pipe of 300 mm or more takes 16 hours, and a smaller one takes 8. A pipe's own field repair_h overrides this.</source><translation type="unfinished"/></message>
<message><source>The mean number of hours for which a pipe is shut off after a break. The results depend strongly on it. It replaces the repair times by diameter of a preset or a file. Your own “Repair times by diameter” and a pipe's own field repair_h override it.</source><translation type="unfinished"/></message>
<message><source>The mean number of hours for which a pump is out after it fails. A pump's own field repair_h overrides this.</source><translation type="unfinished"/></message>
<message><source>The minutes for which this shut-off or event leaves the junction or the customer without water.</source><translation type="unfinished"/></message>
<message><source>The minutes in a year for which breaks of this pipe leave the junction without water.</source><translation type="unfinished"/></message>
<message><source>The minutes in a year for which the junction is expected to have no water because a pump, a control valve or a source fails.</source><translation type="unfinished"/></message>
<message><source>The minutes in a year for which the junction is expected to have no water because of pipe breaks.</source><translation type="unfinished"/></message>
<message><source>The minutes without water that the job saves in a year at today's break rates, added up over all customers.</source><translation type="unfinished"/></message>
<message><source>The minutes without water that this pipe or equipment causes in a year, added up over all customers.</source><translation type="unfinished"/></message>
<message><source>The minutes without water that you want to get down to. The cheapest works that reach them are chosen. If empty, the works that save the most minutes for the budget are chosen.</source><translation type="unfinished"/></message>
<message><source>The model and the register are not in the same place. The model's pipes lie about {km} km from the register's. Check the CRS of both, and that they are of the same network.</source><translation type="unfinished"/></message>
<message><source>The model and the register were matched for {model:%} of the model's length, and for {register:%} of the length of the register's mains.</source><translation type="unfinished"/></message>
<message><source>The model has no demand patterns, so a typical daily curve is assumed.</source><translation type="unfinished"/></message>
<message><source>The model has no pipe for {metres:,.0f} m of the register's pipe '{id}'.</source><translation type="unfinished"/></message>
<message><source>The model has no throttle control valves (TCVs), so MODEL_VALVES has no effect. Choose another option there, or give ISOLATION_VALVES.</source><translation type="unfinished"/></message>
<message><source>The model has no valves, so MODEL_VALVES has no effect. Give ISOLATION_VALVES instead.</source><translation type="unfinished"/></message>
<message numerus="yes"><source>The model has {count} throttle control valves (TCVs), which may be its isolation valves. They are not used as such, so a break shuts only its own pipe, and the risk and the minutes may be far too low. If they are isolation valves, choose the TCVs under MODEL_VALVES.</source><translation type="unfinished"><numerusform/></translation></message>
<message><source>The model is drawn about {offset:.1f} m from the register. This offset was removed before the pipes were matched.</source><translation type="unfinished"/></message>
<message numerus="yes"><source>The model lacks all or part of {count} mains of the register ({ids!r:3}). That is {km} km, or {share:%} of the mains. Their breaks are not in the risk or the minutes, which are therefore too low. A main that is wholly missing gets no risk, and a plan counts only its repairs. “Match a model to a register” draws them for review.</source><translation type="unfinished"><numerusform/></translation></message>
<message numerus="yes"><source>The model lacks {count} services, hydrant leads or drains of the register ({km} km). Their breaks are not in the risk or the minutes.</source><translation type="unfinished"><numerusform/></translation></message>
<message><source>The model or the register has no real coordinates, and their pipes do not agree in their ids and lengths. Give the model coordinates, or give a table of MATCHES.</source><translation type="unfinished"/></message>
<message numerus="yes"><source>The model's days differ, but every simulated run starts with the first day. So {measures} describe that day.</source><translation type="unfinished"><numerusform/></translation></message>
<message numerus="yes"><source>The model's days differ, so breaks start throughout {count} days. The demand that a break disconnects is averaged over a start every six hours. Any further loss is simulated for breaks at the hours {hours}.</source><translation type="unfinished"><numerusform/></translation></message>
<message><source>The model's patterns repeat after {cycle} days, but START_HOURS covers only {days} of them. The risk and the minutes leave the other days out. To cover them all, leave START_HOURS empty.</source><translation type="unfinished"/></message>
<message numerus="yes"><source>The model's patterns repeat after {cycle} days, which is too long to simulate for a network of this size. So breaks start only in the first {count} days. If the later days differ, start the model's patterns on one of them, and run it again.</source><translation type="unfinished"><numerusform/></translation></message>
<message><source>The model's pipes take their break rates from the register's pipes that they stand for.</source><translation type="unfinished"/></message>
<message><source>The model's pipes, if the model is layers and no file. Its other layers are taken from the same GeoPackage, if they have the names that “Import an EPANET file” gives them.</source><translation type="unfinished"/></message>
<message><source>The model's timed controls end at hour {hour:.4g}, but its patterns last {cycle} days. Later breaks find those pumps and valves as they were last set, which may be wrong. If the controls should repeat, write them with AT CLOCKTIME, or for all {cycle} days.</source><translation type="unfinished"/></message>
<message><source>The moment whose demands and tank levels are analysed, in hours from the start of the model. If empty, it is the hour of peak demand.</source><translation type="unfinished"/></message>
<message><source>The money for all the works together.</source><translation type="unfinished"/></message>
<message><source>The money for all the works together. With “Target”, it is the most that may be spent. To reach the target at any price, clear it, or leave it out of a script.</source><translation type="unfinished"/></message>
<message><source>The money that can be spent on renewal in each year. Use the same currency as in “Renewal costs”.</source><translation type="unfinished"/></message>
<message><source>The most similar name is '{name}'.</source><translation type="unfinished"/></message>
<message><source>The most that can be drawn at the hydrant while it and every customer keep the required pressure. The search stops at 10,000 l/s.</source><translation type="unfinished"/></message>
<message><source>The names are '{names}'.</source><translation type="unfinished"/></message>
<message><source>The nearest open pipe is '{id}', which is {gap:,.0f} m from the point. The results are for that pipe. If you meant another one, check the point and its CRS.</source><translation type="unfinished"/></message>
<message><source>The network and its break records are those of the page Network.</source><translation type="unfinished"/></message>
<message><source>The network delivers nothing at hour {hour:g}, even without a break. Check the heads of the sources, the elevations and the demands, or set HOUR.</source><translation type="unfinished"/></message>
<message numerus="yes"><source>The network delivers nothing at hour {hour:g}, even without a break. The tanks {ids!r} are empty by then. Set HOUR to another hour.</source><translation type="unfinished"><numerusform/></translation></message>
<message><source>The network has a good day when it delivers more than this share of the total demand on that day.</source><translation type="unfinished"/></message>
<message><source>The network has a link with the id '{id}' already. Choose another id.</source><translation type="unfinished"/></message>
<message><source>The network has changed since the plan was made.</source><translation type="unfinished"/></message>
<message><source>The network has no coordinates, so nothing can be chosen by POINT. Give an id instead.</source><translation type="unfinished"/></message>
<message><source>The network has no isolation valves, so each pipe is already assumed to have one at each end. Give ISOLATION_VALVES, or set MODEL_VALVES.</source><translation type="unfinished"/></message>
<message><source>The network has no source. Give RESERVOIRS or TANKS.</source><translation type="unfinished"/></message>
<message><source>The network has no source. Give RESERVOIRS, or turn on TANKS_ARE_SOURCES.</source><translation type="unfinished"/></message>
<message numerus="yes"><source>The network has too many loops for an exact reachability at these probabilities. So it is sampled from {count} random states, and its errors are 95% limits. The importances come from {importance_count} states, with a standard error of up to {error}. Do not rely on smaller differences.</source><translation type="unfinished"><numerusform/></translation></message>
<message><source>The network is built already, so {setting} has no effect here. Give it when you build the network.</source><translation type="unfinished"/></message>
<message><source>The network is not ready for a hydraulic analysis.</source><translation type="unfinished"/></message>
<message><source>The network is too large for an exact polynomial or a borderline reliability. The curve in the chart is sampled, with a standard error of up to {error}.</source><translation type="unfinished"/></message>
<message><source>The network was edited after the run that made '{layer}'. Its maps may be out of date, and the sheets say so. Run the analysis again before you hand them over.</source><translation type="unfinished"/></message>
<message><source>The network with the chosen works, for your own hydraulic tool. It needs hydraulic data.</source><translation type="unfinished"/></message>
<message><source>The new valves can reduce either the risk or the worst shut-off. A quick search chooses their places, and a full analysis of the outages then checks the benefit. The report shows what each further valve saves, and what renewal would save for the same money. It also says whether the search proved that its places are the best.</source><translation type="unfinished"/></message>
<message><source>The number of calculations that run at the same time. Enter 0 to use every core of the processor. The result does not depend on it.</source><translation type="unfinished"/></message>
<message><source>The number of customers in the whole area of the log. Enter it if that area is larger than the network, or if the network has no customers. If empty, the network's customers are used.</source><translation type="unfinished"/></message>
<message><source>The number of days with random demand to simulate. More days give smaller errors, and take longer.</source><translation type="unfinished"/></message>
<message><source>The number of hydrants that pass the test, but fail while this pipe is shut off.</source><translation type="unfinished"/></message>
<message><source>The number of isolation valves around the segment.</source><translation type="unfinished"/></message>
<message><source>The number of random days that were simulated with this pipe or equipment out of service.</source><translation type="unfinished"/></message>
<message><source>The number of random days to simulate. More days give smaller errors, and take longer. When each pipe's break rate is used, the simulation stops sooner if it is precise enough.</source><translation type="unfinished"/></message>
<message><source>The number of recorded breaks on this pipe, in the years that were used.</source><translation type="unfinished"/></message>
<message><source>The number of the job, which is a group of neighbouring pipes that are renewed together. If sites have a cost, each site is one job.</source><translation type="unfinished"/></message>
<message><source>The number of the looped part of the network that the pipe belongs to.</source><translation type="unfinished"/></message>
<message><source>The number of the run of pipes that the pipe belongs to. A run goes from one branching to the next, within a looped part.</source><translation type="unfinished"/></message>
<message><source>The number of the segment that the feature lies in. A segment is the part of the network between isolation valves. A divided pipe takes the segment of its longest section.</source><translation type="unfinished"/></message>
<message><source>The number of years for which each budget is followed.</source><translation type="unfinished"/></message>
<message><source>The number of years that the renewal plan covers. Each year has the same budget.</source><translation type="unfinished"/></message>
<message><source>The operations table has format {format}, which comes from a newer Mainstay. Update the plugin.</source><translation type="unfinished"/></message>
<message><source>The other breaks are repaired under pressure. They cost a repair, and interrupt nobody.</source><translation type="unfinished"/></message>
<message numerus="yes"><source>The other {count} outages affect only the customers that they disconnect, so they needed no simulation.</source><translation type="unfinished"><numerusform/></translation></message>
<message><source>The overall reliability if the junction had enough water in all the cases of several failures that were not simulated.</source><translation type="unfinished"/></message>
<message><source>The overall reliability is a range, because most combinations of several failures are not simulated. On a large network, each failure is simulated on fewer days to save time.</source><translation type="unfinished"/></message>
<message><source>The packages are being installed.</source><translation type="unfinished"/></message>
<message><source>The packages are installed. Restart QGIS, because it is still using an older version of {}.</source><translation type="unfinished"/></message>
<message><source>The packages could not be installed, and nothing was changed. Check the connection, or install from a folder.</source><translation type="unfinished"/></message>
<message><source>The panel could not be opened. Use the Processing Toolbox instead.</source><translation type="unfinished"/></message>
<message><source>The panel or the menu could not be loaded. Use the Processing Toolbox instead.</source><translation type="unfinished"/></message>
<message><source>The panel, the dialogs and the models use these values. They are saved with the project. Save them as a file to keep your sources, or to use them in other projects and in scripts.</source><translation type="unfinished"/></message>
<message><source>The papers' values</source><translation type="unfinished"/></message>
<message><source>The part of the minutes after the works that comes from equipment failures</source><translation type="unfinished"/></message>
<message><source>The part of the minutes without water that comes from breaks on services</source><translation type="unfinished"/></message>
<message><source>The part of today's minutes that comes from equipment failures</source><translation type="unfinished"/></message>
<message><source>The pipe whose breaks cause most of the junction's minutes without water. If no pipe causes any, it is the pipe or equipment that costs the junction the most water.</source><translation type="unfinished"/></message>
<message><source>The pipe with the highest risk has rank 1. Equal risks share a rank. Equipment has a ranking of its own.</source><translation type="unfinished"/></message>
<message><source>The pipe, valve or pump in which the needed flow loses the most pressure on its way to the hydrant.</source><translation type="unfinished"/></message>
<message><source>The pipes of your asset register, as lines.</source><translation type="unfinished"/></message>
<message><source>The pipes of your asset register, if the network is a hydraulic model with pipes of its own. The two are matched. The break rates then come from the register, and the results for pipes go on the register's features.</source><translation type="unfinished"/></message>
<message numerus="yes"><source>The pipes of {count} jobs are not in service in this network (no. {jobs:10}). They have no sheet. Give the network that the plan was made for, or make the plan again.</source><translation type="unfinished"><numerusform/></translation></message>
<message numerus="yes"><source>The pipes of {count} jobs are not in the hydraulic model (no. {jobs:10}). So their valves and customers are not known. Make these sheets with the register as PIPES.</source><translation type="unfinished"><numerusform/></translation></message>
<message numerus="yes"><source>The pipes of {count} jobs have another length than in the layer of jobs (no. {jobs:10}). The quantities are those of the whole pipes of today's network, but the cost is the plan's. If the network has changed, make the plan again.</source><translation type="unfinished"><numerusform/></translation></message>
<message><source>The pipes that a renewal plan wrote. They give the map of the year in which each pipe is renewed.</source><translation type="unfinished"/></message>
<message><source>The pipes that an assessment wrote. They give the maps of importance and risk, and are grey on the others.</source><translation type="unfinished"/></message>
<message><source>The pipes that are wholly or partly without water, inside the shut-off and downstream.</source><translation type="unfinished"/></message>
<message numerus="yes"><source>The pipes that must be renewed do not fit into {count} yearly budgets of {budget:,.0f}. Raise the budget, or YEARS.</source><translation type="unfinished"><numerusform/></translation></message>
<message><source>The pipes that the surface follows. If empty, it is drawn around the junctions.</source><translation type="unfinished"/></message>
<message><source>The pipes whose breaks leave the junction without water, each with its share.</source><translation type="unfinished"/></message>
<message numerus="yes"><source>The pipes {ids!r} must be renewed, but are also excluded. Check MUST_DO, EXCLUDED and the field 'renew'.</source><translation type="unfinished"><numerusform/></translation></message>
<message numerus="yes"><source>The pipes {ids!r} must be renewed, but are not in service. Check MUST_DO and the field 'renew'.</source><translation type="unfinished"><numerusform/></translation></message>
<message><source>The pipes, as lines or as a table with the length in the field length_m. Their material, diameter and year of installation are used if they have them.</source><translation type="unfinished"/></message>
<message><source>The pipes, as lines with a diameter. A hydraulic model also needs their roughness. Usual field names are recognised, such as diam_mm, 'diameter' and 'roughness'.</source><translation type="unfinished"/></message>
<message><source>The plan</source><translation type="unfinished"/></message>
<message numerus="yes"><source>The plan renews {km:.1f} km in {count} jobs. Another plan from the same possible jobs may have up to {gap:.2%} more benefit. To search for longer, raise TIME_BUDGET.</source><translation type="unfinished"><numerusform/></translation></message>
<message numerus="yes"><source>The plan renews {km:.1f} km in {count} jobs. The best plan from the same possible jobs has at most {gap:.2%} more benefit.</source><translation type="unfinished"><numerusform/></translation></message>
<message><source>The power cut stops only pumps. The sources keep their water, and the valves and controls keep working. If a treatment works stops too, add it to OUT.</source><translation type="unfinished"/></message>
<message><source>The pressure at the hydrant while it gives its available flow.</source><translation type="unfinished"/></message>
<message><source>The pressure at the tested hour, with no fire.</source><translation type="unfinished"/></message>
<message><source>The pressure, in metres of water, at which a junction gets all its demand. Below it, the junction gets less. The default is 40 psi. A junction's own field p_req_m overrides this.</source><translation type="unfinished"/></message>
<message><source>The pressure, in metres of water, below which a junction gets no water at all. A junction's own field p_min_m overrides this.</source><translation type="unfinished"/></message>
<message><source>The pressure, in metres of water, that the hydrant and every customer must keep. The default is 20 psi.</source><translation type="unfinished"/></message>
<message><source>The price of a new main is spread over this many years, with interest. The default is an assumption.</source><translation type="unfinished"/></message>
<message><source>The price of a new pump is spread over this many years, with interest. The default is an assumption.</source><translation type="unfinished"/></message>
<message><source>The price of a new valve is spread over this many years, with interest. The default is an assumption.</source><translation type="unfinished"/></message>
<message><source>The price of an installed standby pump, for each flow in l/s. Flows in between are interpolated. The defaults are assumptions, so enter your own.</source><translation type="unfinished"/></message>
<message><source>The price of new storage is spread over this many years, with interest. The default is an assumption.</source><translation type="unfinished"/></message>
<message><source>The price of new storage, for each volume in m³. Volumes in between are interpolated. The defaults are assumptions, so enter your own.</source><translation type="unfinished"/></message>
<message><source>The probability that an isolation valve cannot be closed when it is needed. The shut-off then extends to the next valves. A valve's own field p_close, the probability that it does close, overrides this.</source><translation type="unfinished"/></message>
<message><source>The probability that the junction is connected to a source at a given moment.</source><translation type="unfinished"/></message>
<message><source>The probability that the junction is connected to a source, times the share of its demand that it gets, by default at the peak hour.</source><translation type="unfinished"/></message>
<message><source>The probability that the pipes in service can carry all the junction's demand. If the search ran out of time, the true value is at least this high.</source><translation type="unfinished"/></message>
<message><source>The proposal could not be added to the layer '{}'.</source><translation type="unfinished"/></message>
<message><source>The pump '{id}' needs a power, or the name of a curve that the network has.</source><translation type="unfinished"/></message>
<message><source>The pumps, as lines or points. A hydraulic model also needs a pump curve (field 'curve', in l/s and m) or a power (field power_kw).</source><translation type="unfinished"/></message>
<message><source>The pumps, control valves, reservoirs and tanks as points, with the result fields. The field in_service is 0 for those that were left out.</source><translation type="unfinished"/></message>
<message><source>The rare cases are sampled, with a standard error of up to {error:%} of the risk.</source><translation type="unfinished"/></message>
<message><source>The raster</source><translation type="unfinished"/></message>
<message><source>The raster '{path}' cannot be written: {reason} Try a .tif file.</source><translation type="unfinished"/></message>
<message><source>The raster to write, as a GeoTIFF. It has no values outside the corridor around the pipes.</source><translation type="unfinished"/></message>
<message><source>The rates are the means by material of utilities in the USA and Canada (Barfuss, 2023). Your own rates can be several times higher or lower.</source><translation type="unfinished"/></message>
<message><source>The rates are those that are expected in {year:d}.</source><translation type="unfinished"/></message>
<message><source>The rates come from the table by material, which still has its default values. Those are assumptions, and may be far from your own rates. Enter yours under MATERIAL_RATES, or give BREAKS.</source><translation type="unfinished"/></message>
<message><source>The rates come from your table by material.</source><translation type="unfinished"/></message>
<message><source>The rates do not allow for hard winters. On one city's records, such totals were from 10% too low to 23% too high, and further off when few years were fitted.</source><translation type="unfinished"/></message>
<message><source>The rates were not tested on later years. That back-test needs three years of records, with {breaks} breaks in the earlier years and {breaks} in the later ones.</source><translation type="unfinished"/></message>
<message><source>The records are assumed to be complete from {start} to {end}. If they are not, the rates are too low. In that case, set FROM_YEAR and TO_YEAR.</source><translation type="unfinished"/></message>
<message><source>The records are assumed to be complete from {start} to {end}. {parts} If they cover another period, the rates are wrong. In that case, set FROM_YEAR and TO_YEAR.</source><translation type="unfinished"/></message>
<message><source>The records have a long gap in {years}. That time is left out of the fit. If you have the missing records, add them.</source><translation type="unfinished"/></message>
<message numerus="yes"><source>The records have no break in {years:8}, although about {usual:.0f} a year are usual. The records are assumed to be missing, so those years are left out of the fit. If you have them, add them.</source><translation type="unfinished"><numerusform/></translation></message>
<message numerus="yes"><source>The records have no break in {years:8}. Because of FROM_YEAR or TO_YEAR, those years count as years without breaks. If the records are only missing, the rates are too low. In that case, choose a shorter period.</source><translation type="unfinished"><numerusform/></translation></message>
<message><source>The register</source><translation type="unfinished"/></message>
<message><source>The register has no pipe for {metres:,.0f} m of the model's pipe '{id}'.</source><translation type="unfinished"/></message>
<message numerus="yes"><source>The register lacks most or all of {count} pipes of the model ({ids!r:3}). That is {km} km, or {share:%} of the model. Their breaks count in the totals, but are on no feature of the register, and no plan can renew them. “Match a model to a register” draws them for review.</source><translation type="unfinished"><numerusform/></translation></message>
<message><source>The register's pipe '{id}' was matched to the model's pipe '{other}' for {metres:,.0f} m, with a score of only {score:.2f}. They differ in place or size, or another pipe fits as well.</source><translation type="unfinished"/></message>
<message><source>The remedies</source><translation type="unfinished"/></message>
<message numerus="yes"><source>The renewal of {length} m of main: the pipes {ids!r:3}.</source><translation type="unfinished"><numerusform/></translation></message>
<message><source>The renewal plan needs SciPy 1.9 or later, and this QGIS has an older one. Update QGIS.</source><translation type="unfinished"/></message>
<message><source>The report says what is overdue, what the budget buys, what waiting would cost, and when the backlog is cleared. It has a risk matrix, and the evidence for each job. If you have break records, give them in “Break records”.</source><translation type="unfinished"/></message>
<message><source>The result field to draw. The default is the fraction of delivered volume (FDV).</source><translation type="unfinished"/></message>
<message><source>The result is exact on a small network. On a large one you get a lower and an upper bound. Raise “Time limit for the search” to bring them closer together.</source><translation type="unfinished"/></message>
<message><source>The results could not be written, and the layer '{layer}' could not be put back as it was: {reason}</source><translation type="unfinished"/></message>
<message><source>The results depend strongly on the repair times and the break rates. Give your break records, and check the assumptions under the advanced parameters. Once a tank runs empty, doubling the repair time can more than double the loss.</source><translation type="unfinished"/></message>
<message><source>The results in '{source}' are complete, but their styles could not be stored. {reason}</source><translation type="unfinished"/></message>
<message><source>The risk matrix</source><translation type="unfinished"/></message>
<message><source>The row '{row}' is read as a row of labels or units.</source><translation type="unfinished"/></message>
<message><source>The run failed.</source><translation type="unfinished"/></message>
<message><source>The same kind of results, from after the change.</source><translation type="unfinished"/></message>
<message><source>The search counts only what a break disconnects, and assumes that every valve closes. The figures before and after come from the full analysis.</source><translation type="unfinished"/></message>
<message><source>The search estimated a saving of {searched} m³ a year, but the full analysis finds {full} m³ a year. The search ignores stuck valves, and treats tanks and pressures only roughly. Choose the number of valves by the savings of the full analysis.</source><translation type="unfinished"/></message>
<message><source>The search estimated that the works save {estimated} minutes, but the full analysis finds {saved}. The minutes after the works are right. The savings of the single works and the curve are only a rough guide.</source><translation type="unfinished"/></message>
<message><source>The search for the best plan ran out of time. The jobs were chosen by their benefit for each unit of cost, so a better plan may exist. Raise TIME_BUDGET.</source><translation type="unfinished"/></message>
<message><source>The search for work sites ran out of time, so a better plan may exist. Raise TIME_BUDGET.</source><translation type="unfinished"/></message>
<message numerus="yes"><source>The search had {count} candidate positions, and this layout is proved to be the best.</source><translation type="unfinished"><numerusform/></translation></message>
<message numerus="yes"><source>The search had {count} candidate positions, and this layout is the best that it found.</source><translation type="unfinished"><numerusform/></translation></message>
<message numerus="yes"><source>The search had {count} possible works. The set is the best that it found.</source><translation type="unfinished"><numerusform/></translation></message>
<message numerus="yes"><source>The search ran out of time after the cuts of up to {count} components. A pipe that is in none of them has NULL as its smallest cut. To search further, raise TIME_BUDGET.</source><translation type="unfinished"><numerusform/></translation></message>
<message><source>The search ran out of time before it could fit the pipes that must be renewed into the budgets. Raise TIME_BUDGET, BUDGET or YEARS.</source><translation type="unfinished"/></message>
<message><source>The search ran out of time, so a better layout may exist. Raise TIME_BUDGET.</source><translation type="unfinished"/></message>
<message><source>The search ran out of time. The probability is certain to lie between {low:.6f} and {high:.6f}, and the result is the middle of the two. Each junction has two such bounds, which are {gap} apart. To narrow them, raise TIME_BUDGET.</source><translation type="unfinished"/></message>
<message><source>The search stops after this many seconds, and gives the best result that it has so far.</source><translation type="unfinished"/></message>
<message numerus="yes"><source>The search tried every affordable set of {count} possible works.</source><translation type="unfinished"><numerusform/></translation></message>
<message><source>The search, and the saving of each single work, assume that the valves around a new work close. The minutes before and after allow for valves that stick.</source><translation type="unfinished"/></message>
<message numerus="yes"><source>The services were fitted apart from the mains, to their own {count} breaks.</source><translation type="unfinished"><numerusform/></translation></message>
<message><source>The share of days on which one pump, pipe or source fails. It plays no part when each pipe's break rate is used.</source><translation type="unfinished"/></message>
<message><source>The share of days on which the junction gets enough water under random demand, when nothing has failed.</source><translation type="unfinished"/></message>
<message><source>The share of days on which the junction gets enough water, with random demand and failures. This is the lower end of its range.</source><translation type="unfinished"/></message>
<message><source>The share of days on which the network delivers enough water while this pipe or equipment is out of service.</source><translation type="unfinished"/></message>
<message><source>The share of its daily demand that the junction gets on average, when nothing has failed.</source><translation type="unfinished"/></message>
<message><source>The share of the demand that loses its connection to a source while this pipe or equipment is out of service. It is also known as Birnbaum importance.</source><translation type="unfinished"/></message>
<message><source>The share of the failures in which a pipe breaks. It plays no part when each pipe's break rate is used.</source><translation type="unfinished"/></message>
<message><source>The share of the failures in which a pump fails. It plays no part when each pipe's break rate is used.</source><translation type="unfinished"/></message>
<message><source>The share of the failures in which a reservoir fails. It plays no part when each pipe's break rate is used.</source><translation type="unfinished"/></message>
<message><source>The share of the junction's minutes without water that this pipe causes.</source><translation type="unfinished"/></message>
<message><source>The share of the network's delivery that is lost while this pipe or equipment is out of service. It is negative if closing it helps.</source><translation type="unfinished"/></message>
<message><source>The share of the time in which a pump is able to run. A pump's own field p_up overrides this. Control valves and sources never fail, unless they have that field.</source><translation type="unfinished"/></message>
<message><source>The share of the time in which the junction gets enough water. By default, enough is 90% of its demand.</source><translation type="unfinished"/></message>
<message><source>The share of the time in which the pipe or the equipment is in service.</source><translation type="unfinished"/></message>
<message><source>The share of the time in which the water at the junction meets the quality limit, which by default is a limit on its age.</source><translation type="unfinished"/></message>
<message><source>The simulation stops early when the remaining days would change the results by less than this. For water quality, this must hold at 95% of the junctions, and the others may differ by three times as much. For the delivered volume, the limit is a tenth of this. It is used only with each pipe's break rate. Enter 0 to simulate all the days.</source><translation type="unfinished"/></message>
<message><source>The simulation then stopped, because more days should change FDQ by less than {precision:g} at 95% of the junctions.</source><translation type="unfinished"/></message>
<message><source>The smallest number of pipes or equipment, this one included, that must fail together to cut off a junction. A value of 1 is a single point of failure.</source><translation type="unfinished"/></message>
<message><source>The sources of water, such as treatment works and wells, as points or polygons. A hydraulic model also needs the elevation of their water surface (field head_m).</source><translation type="unfinished"/></message>
<message><source>The start of the random numbers. The same seed gives the same result again.</source><translation type="unfinished"/></message>
<message><source>The state is inside (between the closed valves), downstream (cut off beyond them), drained (loses its water later) or low pressure.</source><translation type="unfinished"/></message>
<message><source>The steady calculation opens no closed valve, so BACKFEED_H has no effect and the risk may be too high. To count backfeed, set CONSEQUENCE to 'Over time'.</source><translation type="unfinished"/></message>
<message><source>The storage tanks, as points or polygons. A hydraulic model also needs their elevation, water levels and diameter in metres (fields elev_m, level_m, min_lvl_m, max_lvl_m and diam_m).</source><translation type="unfinished"/></message>
<message><source>The surface covers only a corridor around the pipes, because it has no meaning elsewhere. Its values stay between the lowest and the highest value of the junctions. Ostfeld et al. (2002) call this an iso-reliability surface.</source><translation type="unfinished"/></message>
<message><source>The surface is drawn up to this distance from a pipe. If empty, the distance is chosen from the spacing of the junctions.</source><translation type="unfinished"/></message>
<message numerus="yes"><source>The surface reaches {corridor} m from the pipes, in cells of {cell} m. It is interpolated from {count} junctions, and adds no information about the pipes between junctions.</source><translation type="unfinished"><numerusform/></translation></message>
<message numerus="yes"><source>The table '{layer}' has {count} fields that are not used ({fields!r}). If they describe the events, the results are for other events than you meant. The fields that can be used are 'name', {known!r:12}.</source><translation type="unfinished"><numerusform/></translation></message>
<message><source>The table '{table}' belonged to the earlier network, and was removed with it.</source><translation type="unfinished"/></message>
<message><source>The table of conditions lists a junction only where its HRI differs from that without a failure.</source><translation type="unfinished"/></message>
<message><source>The table of patterns, curves, controls, rules and options that “Import an EPANET file” writes. If empty, it is looked for in the GeoPackage of the layers.</source><translation type="unfinished"/></message>
<message><source>The table that “Match a model to a register” writes, with your corrections. It needs the fields model_id and asset_id. If empty, the pipes are matched anew.</source><translation type="unfinished"/></message>
<message><source>The tables of '{path}' cannot be listed, so it was left as it is. {reason}</source><translation type="unfinished"/></message>
<message numerus="yes"><source>The tanks {ids!r} are empty or full at that hour.</source><translation type="unfinished"><numerusform/></translation></message>
<message><source>The target of {target} minutes cannot be reached with the budget of {budget}. The best set for that money leaves {minutes} minutes. Raise BUDGET, or leave it empty.</source><translation type="unfinished"/></message>
<message><source>The target of {target} minutes cannot be reached with the works that were found. The best set leaves {minutes} minutes. Raise TARGET_MINUTES or LINK_M, or draw works of your own.</source><translation type="unfinished"/></message>
<message><source>The target's reliability as a formula of p, the reliability of each pipe</source><translation type="unfinished"/></message>
<message><source>The temporary folder '{folder}' is full, so the run cannot go on. Free some space on that drive. Or, under Settings &gt; Options &gt; System &gt; Environment, set TMPDIR to a folder on another drive, and restart QGIS.</source><translation type="unfinished"/></message>
<message><source>The time at which the shut-off or the event starts, in hours from the start of the model.</source><translation type="unfinished"/></message>
<message><source>The title on every sheet. If you leave it empty, the name of the network is used.</source><translation type="unfinished"/></message>
<message><source>The town is invented. It has two pressure zones, a pump station, a tank, a pressure reducing valve, isolation valves, hydrants, customers, a hospital and twenty years of break records.</source><translation type="unfinished"/></message>
<message><source>The true probability of sufficient supply is at most this high.</source><translation type="unfinished"/></message>
<message><source>The two layers have no result field in common. Choose two junction layers, or two pipe layers, from the same analysis.</source><translation type="unfinished"/></message>
<message><source>The two mains are so near that they may be joined already. Check for a gap in your data, and for a zone border.</source><translation type="unfinished"/></message>
<message><source>The uncertainty of the ageing, as a standard error.</source><translation type="unfinished"/></message>
<message><source>The uncertainty of the fraction of delivered demand that comes from simulating a limited number of days.</source><translation type="unfinished"/></message>
<message><source>The uncertainty of the fraction of delivered quality that comes from simulating a limited number of days.</source><translation type="unfinished"/></message>
<message><source>The uncertainty of the fraction of delivered volume that comes from simulating a limited number of days.</source><translation type="unfinished"/></message>
<message><source>The uncertainty of the overall reliability that comes from simulating a limited number of days and failures.</source><translation type="unfinished"/></message>
<message><source>The units in reports, printed sheets and legends. Result fields, returned numbers and the inputs of the Processing dialogs are always metric.</source><translation type="unfinished"/></message>
<message><source>The upper end of the range that holds the true break rate with 90% probability. It is empty without break records.</source><translation type="unfinished"/></message>
<message><source>The value of the field avail after the change, minus its value before.</source><translation type="unfinished"/></message>
<message><source>The value of the field break_rate after the change, minus its value before.</source><translation type="unfinished"/></message>
<message><source>The value of the field cust_min after the change, minus its value before.</source><translation type="unfinished"/></message>
<message><source>The value of the field cust_off after the change, minus its value before.</source><translation type="unfinished"/></message>
<message><source>The value of the field fdd after the change, minus its value before.</source><translation type="unfinished"/></message>
<message><source>The value of the field fdq after the change, minus its value before.</source><translation type="unfinished"/></message>
<message><source>The value of the field fdv after the change, minus its value before.</source><translation type="unfinished"/></message>
<message><source>The value of the field hours_out after the change, minus its value before.</source><translation type="unfinished"/></message>
<message><source>The value of the field hpi after the change, minus its value before.</source><translation type="unfinished"/></message>
<message><source>The value of the field hri after the change, minus its value before.</source><translation type="unfinished"/></message>
<message><source>The value of the field hri_net after the change, minus its value before.</source><translation type="unfinished"/></message>
<message><source>The value of the field imp_birn after the change, minus its value before.</source><translation type="unfinished"/></message>
<message><source>The value of the field imp_conn after the change, minus its value before.</source><translation type="unfinished"/></message>
<message><source>The value of the field imp_hyd after the change, minus its value before.</source><translation type="unfinished"/></message>
<message><source>The value of the field lost_lps after the change, minus its value before.</source><translation type="unfinished"/></message>
<message><source>The value of the field lost_m3 after the change, minus its value before.</source><translation type="unfinished"/></message>
<message><source>The value of the field nsr after the change, minus its value before.</source><translation type="unfinished"/></message>
<message><source>The value of the field nsr_m1 after the change, minus its value before.</source><translation type="unfinished"/></message>
<message><source>The value of the field off_min after the change, minus its value before.</source><translation type="unfinished"/></message>
<message><source>The value of the field off_n after the change, minus its value before.</source><translation type="unfinished"/></message>
<message><source>The value of the field ori after the change, minus its value before.</source><translation type="unfinished"/></message>
<message><source>The value of the field p_supply after the change, minus its value before.</source><translation type="unfinished"/></message>
<message><source>The value of the field reach after the change, minus its value before.</source><translation type="unfinished"/></message>
<message><source>The value of the field risk_m3y after the change, minus its value before.</source><translation type="unfinished"/></message>
<message><source>The value of the field short_m3y after the change, minus its value before.</source><translation type="unfinished"/></message>
<message><source>The value of the field shut_lps after the change, minus its value before.</source><translation type="unfinished"/></message>
<message><source>The values of the status field that mean that a pipe is in service, separated by commas. Pipes with any other status are left out.</source><translation type="unfinished"/></message>
<message><source>The valve to exercise first has rank 1. Valves are ranked by the risk that exercising saves, and then by the risk that they add while stuck.</source><translation type="unfinished"/></message>
<message><source>The valves are placed to reduce the undelivered water multiplied by the weights of the customers and junctions. The figures are in m³, without those weights.</source><translation type="unfinished"/></message>
<message><source>The valves around the shut-off. Close those that have a 1 in the field must_close.</source><translation type="unfinished"/></message>
<message><source>The valves that are closed to repair a break, as points or short lines. A break then shuts off every pipe up to the nearest working valves. If empty, a break shuts off only its own pipe.</source><translation type="unfinished"/></message>
<message><source>The valves that regulate pressure or flow, as lines or points. They need a field 'type', such as PRV for a pressure reducing valve, and a field 'setting' (in m or l/s).</source><translation type="unfinished"/></message>
<message><source>The volume of the tank. Click a tank that you have to add this volume to it.</source><translation type="unfinished"/></message>
<message><source>The volume of water that the junction gets, as a share of the volume that it asks for.</source><translation type="unfinished"/></message>
<message numerus="yes"><source>The water quality was first left to settle for {count} simulated days.</source><translation type="unfinished"><numerusform/></translation></message>
<message><source>The water that customers are expected to miss in a year because this pipe or equipment fails: failures a year times the loss from each.</source><translation type="unfinished"/></message>
<message><source>The water that customers miss through one failure, during the repair and while the tanks refill.</source><translation type="unfinished"/></message>
<message><source>The water that the junction is expected to miss in a year, through pipe breaks and equipment failures together.</source><translation type="unfinished"/></message>
<message><source>The water that the junction misses in a year although nothing has failed, usually because of low pressure. It is scaled up from the model's first day, and is not part of any risk.</source><translation type="unfinished"/></message>
<message><source>The water's quality gets worse: FDQ falls by {fall:.3f}.</source><translation type="unfinished"/></message>
<message><source>The width of one cell of the raster. If empty, the raster has 600 cells along its longer side.</source><translation type="unfinished"/></message>
<message><source>The worst shut-off</source><translation type="unfinished"/></message>
<message><source>The worth of the leakage that the job saves over the years, discounted to the start of the plan.</source><translation type="unfinished"/></message>
<message><source>The year in which the plan renews the pipe. It is empty if the pipe is not in the plan.</source><translation type="unfinished"/></message>
<message><source>The year {year:d} counts as {part:.2f} of a year.</source><translation type="unfinished"/></message>
<message numerus="yes"><source>The year {year:d} has only {count} breaks, although about {usual:.0f} are usual. It counts as a whole year, so the rates are too low if its records are incomplete. In that case, set TO_YEAR to the year before.</source><translation type="unfinished"><numerusform/></translation></message>
<message><source>The yearly spending went from {before} to {after}.</source><translation type="unfinished"/></message>
<message><source>The {kind} '{id}' touches no pipe.</source><translation type="unfinished"/></message>
<message><source>The {kind} '{id}' touches no pipe. The nearest pipe is {gap:.2f} m away.</source><translation type="unfinished"/></message>
<message><source>There are no isolation valves, so VALVE_FAILURE has no effect. Give ISOLATION_VALVES, or set MODEL_VALVES.</source><translation type="unfinished"/></message>
<message><source>There are no isolation valves, so a pipe is assumed to have one at each end. A real shut-off is larger. Give ISOLATION_VALVES, or set MODEL_VALVES.</source><translation type="unfinished"/></message>
<message><source>There is a valve at that place already.</source><translation type="unfinished"/></message>
<message><source>There is no example '{name}'. The examples are {names:10}.</source><translation type="unfinished"/></message>
<message><source>There is no hydraulic model, so a break affects only the customers that it disconnects. They lose their mean demand. Pressures do not fall, and tanks never run dry.</source><translation type="unfinished"/></message>
<message><source>There is no hydraulic model, so the capacity of the valves to open and the pressures behind them were not checked. Check both before you open them.</source><translation type="unfinished"/></message>
<message><source>There is no hydraulic model, so the fire has no effect on the results. Give elevations, demands and roughness, or an EPANET file.</source><translation type="unfinished"/></message>
<message><source>There is no network. Give PIPES or INP.</source><translation type="unfinished"/></message>
<message><source>There is no network. Give PIPES.</source><translation type="unfinished"/></message>
<message><source>There is no setting named '{name}'.</source><translation type="unfinished"/></message>
<message><source>There is not enough memory. Lower WORKERS, or analyse one zone at a time.</source><translation type="unfinished"/></message>
<message><source>There is nothing to calibrate to. Give RECORDS, or set RECORDED_MINUTES.</source><translation type="unfinished"/></message>
<message><source>There is one map for each of these results that the layers have: minutes without water, FDV, FDQ, NSR or reachability, overall reliability, importance, risk, the renewal plan and the fire flow test.</source><translation type="unfinished"/></message>
<message><source>These Python packages are needed: {}.</source><translation type="unfinished"/></message>
<message><source>These layers are guesses, so check them. For another network, choose its pipes and click Find layers again.</source><translation type="unfinished"/></message>
<message><source>These layers do not show whether its own figures changed. To see that, compare the pipe results of the two plans.</source><translation type="unfinished"/></message>
<message numerus="yes"><source>These pipes are not connected to any source, even without a break. So nobody is counted as without water. Run “Check the network” to find the gap.</source><translation type="unfinished"><numerusform/></translation></message>
<message><source>These runs were simulated, and each was weighted by its true probability: {runs}.</source><translation type="unfinished"/></message>
<message><source>They are downloaded from the Python Package Index into a folder of your QGIS profile. Nothing that came with QGIS is changed.</source><translation type="unfinished"/></message>
<message numerus="yes"><source>This affects the critical sites {names!r}.</source><translation type="unfinished"><numerusform/></translation></message>
<message><source>This analysis needs demands in a known unit. Give the junctions a field 'demand_lps', or set TOTAL_DEMAND or FLOW_UNIT.</source><translation type="unfinished"/></message>
<message numerus="yes"><source>This applies to the events {names!r}.</source><translation type="unfinished"><numerusform/></translation></message>
<message><source>This computer has too little memory for a worker process on every core. The other cores work in threads, which gives the same result but takes longer.</source><translation type="unfinished"/></message>
<message><source>This concerns the register's pipes.</source><translation type="unfinished"/></message>
<message numerus="yes"><source>This concerns {count} of the job's {total} pipes.</source><translation type="unfinished"><numerusform/></translation></message>
<message><source>This dialog cannot clear the layers when you choose a file. Clear them yourself.</source><translation type="unfinished"/></message>
<message><source>This dialog cannot update the assumptions when you change the preset. Check them.</source><translation type="unfinished"/></message>
<message><source>This dialog could not take the panel's network and settings. Enter them in the dialog.</source><translation type="unfinished"/></message>
<message><source>This is how Mainstay reads the kinds and the states in your layers. Correct any that is wrong. A value that is not known changes nothing. Your choices are saved in the project, and your layers do not change.</source><translation type="unfinished"/></message>
<message><source>This is used only without break records. A pipe's rate is raised by this percentage for each year by which it is older than the average pipe, and lowered if it is younger.</source><translation type="unfinished"/></message>
<message><source>This layer does not say what was assumed. See the report of the run that made it.</source><translation type="unfinished"/></message>
<message><source>This list shows the worst {:,}. The layer's attribute table has them all.</source><translation type="unfinished"/></message>
<message><source>This many hours after a shut-off, the crew opens the closed valves and pipes that restore supply (backfeed). If empty, nothing is opened. A field may_open of 0 forbids it for one valve or pipe.</source><translation type="unfinished"/></message>
<message><source>This map is provisional. It counts only the customers that each break disconnects. More can lose their water when tanks run dry or the pressure falls.</source><translation type="unfinished"/></message>
<message><source>This project has a saved shut-off. Click Update to show it.</source><translation type="unfinished"/></message>
<message><source>This project has events of a newer Mainstay. They are left as they are, so new ones are not saved.</source><translation type="unfinished"/></message>
<message><source>This project has saved events. Click Update to show this one.</source><translation type="unfinished"/></message>
<message><source>This result is incomplete. Its figures are final, but it has no FDV, FDD and FDQ.</source><translation type="unfinished"/></message>
<message><source>This run's layers were temporary, and were not saved. Run it again.</source><translation type="unfinished"/></message>
<message><source>Throttle control valves (TCVs)</source><translation type="unfinished"/></message>
<message><source>Tick “Also test during pipe breaks” to get the hours a year in which breaks take each hydrant's fire flow away, and the hydrants that depend on each main.</source><translation type="unfinished"/></message>
<message><source>Time left</source><translation type="unfinished"/></message>
<message><source>Time limit for the search (s)</source><translation type="unfinished"/></message>
<message><source>Time simulated after the repair</source><translation type="unfinished"/></message>
<message><source>Time simulated after the repair (h)</source><translation type="unfinished"/></message>
<message><source>Time until closed valves are opened</source><translation type="unfinished"/></message>
<message><source>Time until closed valves are opened (h)</source><translation type="unfinished"/></message>
<message><source>Time until others lose water</source><translation type="unfinished"/></message>
<message><source>Time without fire flow</source><translation type="unfinished"/></message>
<message><source>Time without water</source><translation type="unfinished"/></message>
<message><source>Title</source><translation type="unfinished"/></message>
<message><source>To get risk and a plan on the register's own pipes, give “Register” in “Assess network reliability” or in “Plan renewals”. The GeoPackage is the model with the register's materials, years and break rates, for all other analyses.</source><translation type="unfinished"/></message>
<message><source>To run on a Dask cluster, enter the address of its scheduler, such as tcp://host:8786. If empty, the work is done on this computer.</source><translation type="unfinished"/></message>
<message><source>To see what exercising the existing valves saves, set “Probability that a valve sticks” under the advanced parameters, or give the valves a field p_close.</source><translation type="unfinished"/></message>
<message><source>To switch between the maps, use Plugins &gt; Mainstay &gt; Show measure.</source><translation type="unfinished"/></message>
<message><source>To test the rates, they are also fitted without this many of the latest years, and then compared with the breaks of those years. Enter 0 to skip this test.</source><translation type="unfinished"/></message>
<message><source>Too few records give a diameter or a pipe. So every pipe gets the mean of {hours} h, although a large main usually takes longer. The minutes may be too low. Add the diameters to the log.</source><translation type="unfinished"/></message>
<message><source>Total demand</source><translation type="unfinished"/></message>
<message><source>Total demand (l/s)</source><translation type="unfinished"/></message>
<message><source>Try a work of your own</source><translation type="unfinished"/></message>
<message><source>Trying a generator at each pumping station…</source><translation type="unfinished"/></message>
<message><source>Turn the file into layers that you can see and edit.</source><translation type="unfinished"/></message>
<message><source>Twins for single feeds</source><translation type="unfinished"/></message>
<message><source>Two worker processes stopped on the same batch. They may lack memory, so lower WORKERS.</source><translation type="unfinished"/></message>
<message><source>Typical utility</source><translation type="unfinished"/></message>
<message><source>UNIT_COSTS needs at least one row, with a diameter in mm and a positive cost per metre.</source><translation type="unfinished"/></message>
<message><source>US customary</source><translation type="unfinished"/></message>
<message><source>US gal/min</source><translation type="unfinished"/></message>
<message><source>Undelivered water is {part:%} of that.</source><translation type="unfinished"/></message>
<message><source>Unit of demands</source><translation type="unfinished"/></message>
<message><source>Unit of diameters</source><translation type="unfinished"/></message>
<message><source>Unit of lengths and elevations</source><translation type="unfinished"/></message>
<message><source>Units shown</source><translation type="unfinished"/></message>
<message><source>Unnamed network</source><translation type="unfinished"/></message>
<message><source>Until then, the plan counts only the cost of repairs.</source><translation type="unfinished"/></message>
<message><source>Update</source><translation type="unfinished"/></message>
<message><source>Upper bound of the target's reliability, from all its paths by Esary-Proschan</source><translation type="unfinished"/></message>
<message><source>Use it if the analyses do not recognise your fields. It joins and splits the lines, converts the units, and fills in elevations, demands and roughness. Each new pipe has a field asset_id, with the id of the feature that it came from.</source><translation type="unfinished"/></message>
<message><source>Use it to go through an emergency plan, or through a layer of flood zones. An event that cannot be run does not stop the others. For the maps of one event, run “What if”.</source><translation type="unfinished"/></message>
<message><source>Use the output as “Pipes” in the other analyses, and they will use these rates.</source><translation type="unfinished"/></message>
<message><source>Value</source><translation type="unfinished"/></message>
<message><source>Values that mean in service</source><translation type="unfinished"/></message>
<message><source>Valve</source><translation type="unfinished"/></message>
<message><source>Valve results</source><translation type="unfinished"/></message>
<message><source>Valves</source><translation type="unfinished"/></message>
<message numerus="yes"><source>Valves divide the pipe '{id}' into {count} sections. The break is placed on the longest one.</source><translation type="unfinished"><numerusform/></translation></message>
<message><source>Valves that must be closed</source><translation type="unfinished"/></message>
<message><source>Valves to close</source><translation type="unfinished"/></message>
<message><source>Valves to exercise</source><translation type="unfinished"/></message>
<message><source>Valves to open</source><translation type="unfinished"/></message>
<message><source>Variation of demand (fraction)</source><translation type="unfinished"/></message>
<message><source>Volume (m³)</source><translation type="unfinished"/></message>
<message><source>Volume lost per break</source><translation type="unfinished"/></message>
<message><source>Volume that a junction misses</source><translation type="unfinished"/></message>
<message><source>WRITE_BACK needs layers, because an EPANET file has no fields. Import the file first, or turn WRITE_BACK off.</source><translation type="unfinished"/></message>
<message><source>Wagner et al. (1988), network A</source><translation type="unfinished"/></message>
<message><source>Wagner et al. (1988), network B</source><translation type="unfinished"/></message>
<message><source>Water age at most the limit</source><translation type="unfinished"/></message>
<message><source>Water quality</source><translation type="unfinished"/></message>
<message><source>Water still counts as good if it misses the limit by no more than this fraction. With 0.1, a limit of at most 200 mg/l accepts 220 mg/l.</source><translation type="unfinished"/></message>
<message><source>Water that customers are expected to miss because of equipment failures (m³ a year)</source><translation type="unfinished"/></message>
<message><source>Water that customers are expected to miss because of pipe breaks (m³ a year)</source><translation type="unfinished"/></message>
<message><source>Water that customers miss because of this shut-off or event (m³)</source><translation type="unfinished"/></message>
<message><source>Weighting of junctions</source><translation type="unfinished"/></message>
<message><source>What counts as good water</source><translation type="unfinished"/></message>
<message><source>What counts as good water for the fraction of delivered quality (FDQ): its age, or the concentration of a substance. An upper limit suits the age, or salt. A lower limit suits chlorine.</source><translation type="unfinished"/></message>
<message><source>What happens</source><translation type="unfinished"/></message>
<message><source>What if</source><translation type="unfinished"/></message>
<message><source>What it costs to do the job five years later, in today's money. It is negative where waiting is cheaper.</source><translation type="unfinished"/></message>
<message><source>What it costs to do the job in its year of the plan and not in the year when it is due, in today's money.</source><translation type="unfinished"/></message>
<message><source>What it costs you to produce and pump one cubic metre. It is used for the pipes that have their yearly leakage in the field leak_m3y. The default is an assumption, so enter your own value.</source><translation type="unfinished"/></message>
<message><source>What it would cost to renew the main, whether the plan does so or not. The cost of a site is not included.</source><translation type="unfinished"/></message>
<message><source>What the new valves should reduce: the risk, which is the water lost in a year, or the demand that the worst shut-off cuts off. Valves that cannot reduce the worst shut-off are placed to reduce the risk.</source><translation type="unfinished"/></message>
<message><source>What the renewal saves in repairs and undelivered water over the years, discounted to the start of the plan.</source><translation type="unfinished"/></message>
<message><source>What the supply reliability lacks, as hours of a year: 0.999 gives 8.8 hours. It includes low pressure, and assumes that the analysed hour lasts all year. It is not the time without water.</source><translation type="unfinished"/></message>
<message><source>What you would pay to avoid one cubic metre of undelivered water. It is multiplied by each customer's weight. The default is an assumption, so enter your own value.</source><translation type="unfinished"/></message>
<message><source>When results are written into the input layers, also overwrite your own fields that have the name of a result. Their values are then lost.</source><translation type="unfinished"/></message>
<message><source>When the cache grows beyond this size, the results that were used longest ago are removed. Enter 0 to use no cache.</source><translation type="unfinished"/></message>
<message><source>Where does this value come from?</source><translation type="unfinished"/></message>
<message><source>Where the break rates come from if you give no break records. Your own table is “Rates by material”.</source><translation type="unfinished"/></message>
<message><source>Whether the job was added, dropped or moved to another year.</source><translation type="unfinished"/></message>
<message><source>Which failures are simulated. Each pipe's break rate shows what your customers can expect. A fixed chance of one short failure a day (Ostfeld et al. 2002) ignores the state of the pipes, and is meant for comparing layouts. Automatic uses the break rates, unless you change a setting of the fixed chance.</source><translation type="unfinished"/></message>
<message><source>Which of the control valves, in the EPANET file or in their layer, can also be closed to isolate a break. Most models draw their isolation valves as throttle control valves (TCVs).</source><translation type="unfinished"/></message>
<message><source>Which way water can pass through pipes, pumps and valves. This applies to results that rest only on the connections. Hydraulic simulations ignore it.</source><translation type="unfinished"/></message>
<message><source>While you wait, check this: {message}</source><translation type="unfinished"/></message>
<message><source>Why a junction loses water</source><translation type="unfinished"/></message>
<message><source>With a hydraulic model you also get the fraction of delivered volume (FDV), the fraction of delivered demand (FDD), the fraction of delivered quality (FDQ) and the nodal supply reliability (NSR). Without a model, a break affects only the customers that it disconnects, and the log says which data are missing.</source><translation type="unfinished"/></message>
<message><source>With a hydraulic model, the tanks and the deliveries are followed through the repair, so you see when each customer is affected. If a valve cannot be closed, enter it in “Stuck valves” under the advanced parameters. The shut-off then extends to the next valves.</source><translation type="unfinished"/></message>
<message><source>With a hydraulic model, the tanks are followed through time, and the map shows how long each junction keeps its water. In a power cut, the pumping stations are ranked by what a generator there would save. Without a hydraulic model, you get only who is cut off.</source><translation type="unfinished"/></message>
<message><source>With isolation valves, a break disconnects its own segment, so nearly every pipe is a cut by itself. To see how redundant the layout is, leave the valves out.</source><translation type="unfinished"/></message>
<message><source>With these values of SHARE_PUMP, SHARE_PIPE and SHARE_SOURCE, nothing in this network can fail. Raise one of them, or set P_FAILURE to 0.</source><translation type="unfinished"/></message>
<message><source>Without a hydraulic model, it is assumed never to run empty.</source><translation type="unfinished"/></message>
<message><source>Without break records</source><translation type="unfinished"/></message>
<message><source>Work sites, which are connected stretches that are renewed in one year</source><translation type="unfinished"/></message>
<message><source>Workers of the Dask cluster at '{address}' keep dying. They may lack memory, so look at their logs.</source><translation type="unfinished"/></message>
<message><source>Working…</source><translation type="unfinished"/></message>
<message><source>Works of your own, which are tried beside those that Mainstay proposes. A line is a link main, and a point is a valve. A point with a volume in the field volume_m3 is a tank. The other optional fields are 'id', 'remedy', diam_mm and 'cost'.</source><translation type="unfinished"/></message>
<message><source>Works that are chosen</source><translation type="unfinished"/></message>
<message><source>Write results into the input layers</source><translation type="unfinished"/></message>
<message><source>Wrote {fields} into the layer '{layer}'.</source><translation type="unfinished"/></message>
<message><source>YEAR is {year}, but the jobs are in {years:10}. Enter one of those, or leave YEAR empty.</source><translation type="unfinished"/></message>
<message><source>Year</source><translation type="unfinished"/></message>
<message><source>Year due</source><translation type="unfinished"/></message>
<message><source>Year for which the break rates were fitted</source><translation type="unfinished"/></message>
<message><source>Year in which the last main that is due now is renewed, if the budget stays the same</source><translation type="unfinished"/></message>
<message><source>Year of renewal</source><translation type="unfinished"/></message>
<message><source>Year of the jobs</source><translation type="unfinished"/></message>
<message><source>Year to assess, or first year of the plan</source><translation type="unfinished"/></message>
<message><source>Yearly budget at which the last year has no more breaks than today</source><translation type="unfinished"/></message>
<message><source>Yearly budget that keeps the breaks steady if ageing is at the high end of its 90% range</source><translation type="unfinished"/></message>
<message><source>Yearly budget that keeps the breaks steady if ageing is at the low end of its 90% range</source><translation type="unfinished"/></message>
<message><source>Yearly budgets to compare (money)</source><translation type="unfinished"/></message>
<message><source>Years held back for the back-test</source><translation type="unfinished"/></message>
<message><source>Years of the outlook</source><translation type="unfinished"/></message>
<message><source>Years of the plan</source><translation type="unfinished"/></message>
<message><source>Years over which benefits count</source><translation type="unfinished"/></message>
<message><source>You can also choose important junctions, such as hospitals, to get the probability that all of them are connected at the same time.</source><translation type="unfinished"/></message>
<message><source>You get an assumptions file. Choose it as “Assumptions file” in the other analyses, or load it in the panel.</source><translation type="unfinished"/></message>
<message><source>You get the changed network as layers and as an EPANET file. Your own layers are never changed.</source><translation type="unfinished"/></message>
<message><source>You need a hydraulic model. Without a layer of hydrants, every junction is tested.</source><translation type="unfinished"/></message>
<message><source>You need a source, demands, and pipes with a diameter or a capacity. Pressure is ignored. If a bottleneck cannot carry enough water, all the junctions behind it count as not supplied. The method is that of Wagner et al. (1988).</source><translation type="unfinished"/></message>
<message><source>You need only the pipes and a source. All sources count as one, so a main between two sources is part of a loop. Two parallel pipes also form a loop.</source><translation type="unfinished"/></message>
<message><source>You need only the pipes and a source. If you want the area that valves shut off, which Giswater calls a mincut, use “Shut-off segments”.</source><translation type="unfinished"/></message>
<message><source>You need only the pipes and a source. Pressure is ignored, so any open route counts as a supply. The result is exact on a small network. On a large one, it comes with its largest possible error.</source><translation type="unfinished"/></message>
<message><source>You need the pipes, a source and isolation valves. Give the valves as a layer, or set “Control valves that also isolate”. No water passes a closed valve. An open valve that cannot be operated is ignored. Giswater calls a segment a mincut.</source><translation type="unfinished"/></message>
<message><source>Your customers or service connections. Each is served by the pipe in its field pipe_id, or else by the nearest distribution main or service.</source><translation type="unfinished"/></message>
<message><source>Your field '{field}' has the name of a result field. In {parameter}, it is kept as '{new}'.</source><translation type="unfinished"/></message>
<message><source>Your hydrants, as points on or beside the mains, or as a table with the ids of junctions. The field need_lps can give the flow that each must deliver, in l/s.</source><translation type="unfinished"/></message>
<message numerus="yes"><source>Your layer has its own fields {fields!r:7}, so these results were not written into it. Its fields still have your values. To get the results too, write OUTPUT_PIPES.</source><translation type="unfinished"><numerusform/></translation></message>
<message><source>Your own figure for the minutes without water, if you have no log. It is compared with ours, and nothing is fitted to it.</source><translation type="unfinished"/></message>
<message><source>Your own proposals</source><translation type="unfinished"/></message>
<message><source>Your past breaks, with one point or one row for each. Each needs a date.</source><translation type="unfinished"/></message>
<message><source>Your past pipe breaks, with a date for each, as points or as a table with a pipe id. Each pipe's break rate is then fitted to them, in place of an assumed rate.</source><translation type="unfinished"/></message>
<message><source>Your recorded interruptions, with one row for each pipe break.</source><translation type="unfinished"/></message>
<message><source>Zoom</source><translation type="unfinished"/></message>
<message><source>Zoom to everything that the shut-off affects.</source><translation type="unfinished"/></message>
<message><source>`settings` must be a Settings. Give single settings as keywords.</source><translation type="unfinished"/></message>
<message><source>a reach of {reach} m</source><translation type="unfinished"/></message>
<message><source>a value is not a number</source><translation type="unfinished"/></message>
<message><source>a view or a foreign key is built on it</source><translation type="unfinished"/></message>
<message><source>a year is not delivered after the plan (risk)</source><translation type="unfinished"/></message>
<message><source>a year is not delivered because of pipe breaks (risk)</source><translation type="unfinished"/></message>
<message><source>a year is not delivered today (risk)</source><translation type="unfinished"/></message>
<message><source>a year keeps the breaks at today's level</source><translation type="unfinished"/></message>
<message><source>acre-ft/day</source><translation type="unfinished"/></message>
<message><source>air valve</source><translation type="unfinished"/></message>
<message><source>area</source><translation type="unfinished"/></message>
<message><source>area {}</source><translation type="unfinished"/></message>
<message><source>average chance of being connected to a source, islands included</source><translation type="unfinished"/></message>
<message><source>average supply reliability (NSR)</source><translation type="unfinished"/></message>
<message><source>break</source><translation type="unfinished"/></message>
<message><source>break a year at today's break rates</source><translation type="unfinished"/></message>
<message><source>breaks a year at today's break rates</source><translation type="unfinished"/></message>
<message><source>cancelled</source><translation type="unfinished"/></message>
<message><source>chance that all demand junctions are connected at once</source><translation type="unfinished"/></message>
<message><source>chance that all demands are met</source><translation type="unfinished"/></message>
<message><source>chance that the junction is connected to a source</source><translation type="unfinished"/></message>
<message><source>check valve</source><translation type="unfinished"/></message>
<message><source>closed</source><translation type="unfinished"/></message>
<message><source>closed already: check it</source><translation type="unfinished"/></message>
<message><source>cm</source><translation type="unfinished"/></message>
<message><source>control valve</source><translation type="unfinished"/></message>
<message><source>could have a decimal comma or a thousands comma</source><translation type="unfinished"/></message>
<message><source>could have a decimal point or a thousands point</source><translation type="unfinished"/></message>
<message><source>counts each junction by its demand</source><translation type="unfinished"/></message>
<message><source>counts each junction equally</source><translation type="unfinished"/></message>
<message><source>cut off downstream</source><translation type="unfinished"/></message>
<message><source>date '{date}'</source><translation type="unfinished"/></message>
<message><source>depends on an assumed demand</source><translation type="unfinished"/></message>
<message><source>depends on an assumed number of customers</source><translation type="unfinished"/></message>
<message><source>distribution main</source><translation type="unfinished"/></message>
<message><source>drain</source><translation type="unfinished"/></message>
<message><source>drain valve</source><translation type="unfinished"/></message>
<message><source>duplicate</source><translation type="unfinished"/></message>
<message><source>empty</source><translation type="unfinished"/></message>
<message><source>empty ({})</source><translation type="unfinished"/></message>
<message><source>fails anyway, or not tested</source><translation type="unfinished"/></message>
<message><source>fire</source><translation type="unfinished"/></message>
<message><source>fire at {}</source><translation type="unfinished"/></message>
<message><source>from {low} to {high}</source><translation type="unfinished"/></message>
<message><source>ft</source><translation type="unfinished"/></message>
<message><source>ft³/s</source><translation type="unfinished"/></message>
<message><source>hour a year without fire flow for the average hydrant that passes</source><translation type="unfinished"/></message>
<message><source>hours a year without fire flow for the average hydrant that passes</source><translation type="unfinished"/></message>
<message><source>hydrant cannot give the needed flow</source><translation type="unfinished"/></message>
<message><source>hydrant in the test</source><translation type="unfinished"/></message>
<message><source>hydrant lead</source><translation type="unfinished"/></message>
<message><source>hydrant valve</source><translation type="unfinished"/></message>
<message><source>hydrant, valve or meter</source><translation type="unfinished"/></message>
<message><source>hydrants cannot give the needed flow</source><translation type="unfinished"/></message>
<message><source>hydrants in the test</source><translation type="unfinished"/></message>
<message><source>in</source><translation type="unfinished"/></message>
<message><source>in no small cut</source><translation type="unfinished"/></message>
<message><source>in service</source><translation type="unfinished"/></message>
<message><source>inches</source><translation type="unfinished"/></message>
<message><source>inside the shut-off</source><translation type="unfinished"/></message>
<message><source>interruption a year for the average customer</source><translation type="unfinished"/></message>
<message><source>interruptions a year for the average customer</source><translation type="unfinished"/></message>
<message><source>is cut off by the worst shut-off with the new valves</source><translation type="unfinished"/></message>
<message><source>is estimated from bands</source><translation type="unfinished"/></message>
<message><source>is neither a size, nor an outer diameter with a wall thickness</source><translation type="unfinished"/></message>
<message><source>is neither a year, nor a date with a year of four digits</source><translation type="unfinished"/></message>
<message><source>is not a number</source><translation type="unfinished"/></message>
<message><source>is not a number in a unit that this field takes</source><translation type="unfinished"/></message>
<message><source>is the cost of the plan</source><translation type="unfinished"/></message>
<message><source>is the cost that the plan avoids, in today's money</source><translation type="unfinished"/></message>
<message><source>is the most by which the true ORI can be higher</source><translation type="unfinished"/></message>
<message><source>is the price of all that is overdue</source><translation type="unfinished"/></message>
<message><source>it belongs to another user</source><translation type="unfinished"/></message>
<message numerus="yes"><source>it has columns that Mainstay did not write ({columns})</source><translation type="unfinished"><numerusform/></translation></message>
<message><source>it has only an id</source><translation type="unfinished"/></message>
<message><source>it needs an id and a head</source><translation type="unfinished"/></message>
<message><source>it needs an id, two nodes, a diameter, a type and a setting</source><translation type="unfinished"/></message>
<message><source>it needs an id, two nodes, a length, a diameter and a roughness</source><translation type="unfinished"/></message>
<message><source>it needs an id, two nodes, and HEAD or POWER</source><translation type="unfinished"/></message>
<message><source>it refused the results</source><translation type="unfinished"/></message>
<message><source>it touches no other pipe that may be renewed</source><translation type="unfinished"/></message>
<message numerus="yes"><source>its name is longer than {count} bytes</source><translation type="unfinished"><numerusform/></translation></message>
<message><source>km</source><translation type="unfinished"/></message>
<message><source>l/min</source><translation type="unfinished"/></message>
<message><source>l/s</source><translation type="unfinished"/></message>
<message><source>line valve</source><translation type="unfinished"/></message>
<message><source>line {line:d}: '{row}'</source><translation type="unfinished"/></message>
<message><source>loses pressure</source><translation type="unfinished"/></message>
<message><source>lower bound of that chance, from the cuts</source><translation type="unfinished"/></message>
<message><source>m</source><translation type="unfinished"/></message>
<message><source>made of {materials:3}</source><translation type="unfinished"/></message>
<message><source>main break</source><translation type="unfinished"/></message>
<message><source>mean demand</source><translation type="unfinished"/></message>
<message><source>mean demand with stuck valves</source><translation type="unfinished"/></message>
<message><source>million US gal/day</source><translation type="unfinished"/></message>
<message><source>million imperial gal/day</source><translation type="unfinished"/></message>
<message><source>minute a year without water after the plan</source><translation type="unfinished"/></message>
<message><source>minute a year without water for the average customer</source><translation type="unfinished"/></message>
<message><source>minute a year without water per customer today</source><translation type="unfinished"/></message>
<message><source>minute a year would be left if the money went to renewal alone</source><translation type="unfinished"/></message>
<message><source>minutes a year without water after the plan</source><translation type="unfinished"/></message>
<message><source>minutes a year without water for the average customer</source><translation type="unfinished"/></message>
<message><source>minutes a year without water per customer today</source><translation type="unfinished"/></message>
<message><source>minutes a year would be left if the money went to renewal alone</source><translation type="unfinished"/></message>
<message><source>mm</source><translation type="unfinished"/></message>
<message><source>more minute a year from failures of equipment</source><translation type="unfinished"/></message>
<message><source>more minutes a year from failures of equipment</source><translation type="unfinished"/></message>
<message><source>m³/day</source><translation type="unfinished"/></message>
<message><source>m³/h</source><translation type="unfinished"/></message>
<message><source>m³/s</source><translation type="unfinished"/></message>
<message><source>no main</source><translation type="unfinished"/></message>
<message><source>no other event</source><translation type="unfinished"/></message>
<message><source>no pipe id</source><translation type="unfinished"/></message>
<message><source>no value</source><translation type="unfinished"/></message>
<message><source>no. {number:d}</source><translation type="unfinished"/></message>
<message><source>nobody else loses water</source><translation type="unfinished"/></message>
<message><source>none</source><translation type="unfinished"/></message>
<message><source>not affected</source><translation type="unfinished"/></message>
<message><source>not chosen</source><translation type="unfinished"/></message>
<message><source>not due, or no main</source><translation type="unfinished"/></message>
<message><source>not in service</source><translation type="unfinished"/></message>
<message><source>not known</source><translation type="unfinished"/></message>
<message><source>not lost in this event</source><translation type="unfinished"/></message>
<message><source>not renewed</source><translation type="unfinished"/></message>
<message><source>not tested</source><translation type="unfinished"/></message>
<message><source>of at least {low}</source><translation type="unfinished"/></message>
<message><source>of days have enough water, with failures (ORI)</source><translation type="unfinished"/></message>
<message><source>of days have enough water, without failures (HRI)</source><translation type="unfinished"/></message>
<message><source>of demand is cut off by the worst shut-off today</source><translation type="unfinished"/></message>
<message><source>of later breaks were on the tenth of the length with the highest fitted rates</source><translation type="unfinished"/></message>
<message><source>of later breaks were on the tenth with the most past breaks per km</source><translation type="unfinished"/></message>
<message><source>of the length of the register's mains has a match in the model</source><translation type="unfinished"/></message>
<message><source>of the matched length is doubtful</source><translation type="unfinished"/></message>
<message><source>of the model's length has a match in the register</source><translation type="unfinished"/></message>
<message><source>of the time enough water is delivered (FDD)</source><translation type="unfinished"/></message>
<message><source>of the time the water quality is good (FDQ)</source><translation type="unfinished"/></message>
<message><source>of the water demanded is delivered (FDV)</source><translation type="unfinished"/></message>
<message><source>of those minutes come from breaks on services</source><translation type="unfinished"/></message>
<message numerus="yes"><source>omits part of {count} unsolved closures</source><translation type="unfinished"><numerusform/></translation></message>
<message numerus="yes"><source>omits part of {count} unsolved outages</source><translation type="unfinished"><numerusform/></translation></message>
<message numerus="yes"><source>omits part of {count} unsolved runs</source><translation type="unfinished"><numerusform/></translation></message>
<message><source>omits what EPANET could not solve</source><translation type="unfinished"/></message>
<message><source>open</source><translation type="unfinished"/></message>
<message><source>out of service</source><translation type="unfinished"/></message>
<message><source>page {} of {}</source><translation type="unfinished"/></message>
<message><source>pipe '{id}'</source><translation type="unfinished"/></message>
<message><source>problem found by the check</source><translation type="unfinished"/></message>
<message><source>problems found by the check</source><translation type="unfinished"/></message>
<message><source>pump</source><translation type="unfinished"/></message>
<message><source>renewing the pipes that it touches would save much less for the money</source><translation type="unfinished"/></message>
<message><source>repair time, unless a pipe has its own time</source><translation type="unfinished"/></message>
<message><source>runs dry</source><translation type="unfinished"/></message>
<message><source>saves no minutes</source><translation type="unfinished"/></message>
<message><source>saves over {} minutes</source><translation type="unfinished"/></message>
<message><source>saves up to {} minutes</source><translation type="unfinished"/></message>
<message><source>saves {} to {} minutes</source><translation type="unfinished"/></message>
<message><source>service</source><translation type="unfinished"/></message>
<message><source>service break</source><translation type="unfinished"/></message>
<message><source>service valve</source><translation type="unfinished"/></message>
<message><source>shut-off segment</source><translation type="unfinished"/></message>
<message><source>shut-off segments</source><translation type="unfinished"/></message>
<message><source>source</source><translation type="unfinished"/></message>
<message><source>source or tank to shut</source><translation type="unfinished"/></message>
<message><source>tank</source><translation type="unfinished"/></message>
<message><source>the break</source><translation type="unfinished"/></message>
<message><source>the budget has no room for the pipes that it touches</source><translation type="unfinished"/></message>
<message><source>the customers there are</source><translation type="unfinished"/></message>
<message numerus="yes"><source>the database left {count} of its rows unchanged</source><translation type="unfinished"><numerusform/></translation></message>
<message><source>the demand of hour {hour:g}</source><translation type="unfinished"/></message>
<message><source>the end of {year:d}</source><translation type="unfinished"/></message>
<message><source>the field '{field}'</source><translation type="unfinished"/></message>
<message><source>the file needs that name for itself</source><translation type="unfinished"/></message>
<message><source>the flows and volumes in the results are not real</source><translation type="unfinished"/></message>
<message><source>the pipes that it touches are in other jobs</source><translation type="unfinished"/></message>
<message><source>the pipes that it touches need not be renewed</source><translation type="unfinished"/></message>
<message><source>the risk is not a real volume, and a long pipe with few customers can rank too high</source><translation type="unfinished"/></message>
<message><source>the risk is not a real volume. The customers share that demand, so the ranking is not affected</source><translation type="unfinished"/></message>
<message><source>the start of {year:d}</source><translation type="unfinished"/></message>
<message><source>the volume in its curve '{curve}' does not rise with the level</source><translation type="unfinished"/></message>
<message numerus="yes"><source>the {count} customers there are</source><translation type="unfinished"><numerusform/></translation></message>
<message><source>their geometry</source><translation type="unfinished"/></message>
<message><source>there is no such schema</source><translation type="unfinished"/></message>
<message><source>trunk main</source><translation type="unfinished"/></message>
<message><source>upper bound of that chance, from the paths</source><translation type="unfinished"/></message>
<message><source>usual size</source><translation type="unfinished"/></message>
<message><source>valve that can stay open</source><translation type="unfinished"/></message>
<message><source>valve to close</source><translation type="unfinished"/></message>
<message><source>valve to open</source><translation type="unfinished"/></message>
<message><source>you have no right to create a table there</source><translation type="unfinished"/></message>
<message><source>{cost} more for each break</source><translation type="unfinished"/></message>
<message numerus="yes"><source>{count} breaks are before FROM_YEAR or after TO_YEAR, and are left out.</source><translation type="unfinished"><numerusform/></translation></message>
<message numerus="yes"><source>{count} breaks lie nearest to a pipe that is not in service. Each was given to the nearest pipe in service, whose rate may then be too high. If a break was on the old pipe, give that pipe its date of retirement in a field 'retired'.</source><translation type="unfinished"><numerusform/></translation></message>
<message numerus="yes"><source>{count} chosen works make the water's quality worse ({ids!r}). Have an engineer check the turnover of the water, or run again without that kind of work.</source><translation type="unfinished"><numerusform/></translation></message>
<message numerus="yes"><source>{count} closures were checked at {demand}, {predicted} of them without a run of EPANET.</source><translation type="unfinished"><numerusform/></translation></message>
<message numerus="yes"><source>{count} controls or rules name a feature that is not in service ({controls!r:3}). That part of each is left out, so pumps and valves may not switch as they should. Check the controls.</source><translation type="unfinished"><numerusform/></translation></message>
<message numerus="yes"><source>{count} customers draw {flow:.4g} l/s. This replaces the junctions' own demands. The farthest customer is {farthest:,.0f} m from a pipe.</source><translation type="unfinished"><numerusform/></translation></message>
<message numerus="yes"><source>{count} days have far more break records than any usual day: {dates}. If older records were loaded then, the rates are too high and the ageing is wrong. In that case, correct those dates, or set FROM_YEAR to a later year.</source><translation type="unfinished"><numerusform/></translation></message>
<message numerus="yes"><source>{count} days without a failure</source><translation type="unfinished"><numerusform/></translation></message>
<message numerus="yes"><source>{count} demand junctions have too little pressure at hour {hour:g}, even without a break ({ids!r:3}). NSR counts that shortage as lasting all year, so it is low there although no pipe is at fault. FDV is lowered too. Risk and minutes without water count only what a break adds. Check that REQUIRED_PRESSURE suits your network.</source><translation type="unfinished"><numerusform/></translation></message>
<message numerus="yes"><source>{count} demand junctions have too little pressure at some hours, even without a break ({ids!r:3}). They lack {volume:,.0f} m³ a year. That lowers FDV, but it is not counted in the risk or the minutes. Check that REQUIRED_PRESSURE suits your network.</source><translation type="unfinished"><numerusform/></translation></message>
<message numerus="yes"><source>{count} events could not be run ({names!r}). Their results are empty, and the field 'problem' says why. Correct those rows.</source><translation type="unfinished"><numerusform/></translation></message>
<message numerus="yes"><source>{count} features are in only one of the layers: {new} in the later one, and {gone} in the earlier one. A new feature has NULL as its differences. If nothing was added or removed, check the ids.</source><translation type="unfinished"><numerusform/></translation></message>
<message numerus="yes"><source>{count} features were paired by {how}.</source><translation type="unfinished"><numerusform/></translation></message>
<message numerus="yes"><source>{count} hydrants are connected to no source at this hour ({ids!r:3}). They fail with a flow of 0. Run “Check the network” to find any gap, and check whether a pump is off or a tank is empty.</source><translation type="unfinished"><numerusform/></translation></message>
<message numerus="yes"><source>{count} hydrants fail behind a pipe that is narrower than {limit} mm ({ids!r:3}). Such a pipe is unusual on the way to a hydrant, so its diameter may be wrong. The field 'fire_neck' names the pipe.</source><translation type="unfinished"><numerusform/></translation></message>
<message numerus="yes"><source>{count} hydrants have a needed flow of their own, in the field '{field}'. FIRE_FLOW applies only to any others.</source><translation type="unfinished"><numerusform/></translation></message>
<message numerus="yes"><source>{count} ids were changed, because EPANET does not accept them: {changes}.</source><translation type="unfinished"><numerusform/></translation></message>
<message numerus="yes"><source>{count} isolation valves are closed, according to the data. No water passes them.</source><translation type="unfinished"><numerusform/></translation></message>
<message numerus="yes"><source>{count} isolation valves lie beside their pipes, up to {farthest:.2f} m away. Each was placed on the nearest pipe. VALVE_SNAP_M sets how far a valve may be moved.</source><translation type="unfinished"><numerusform/></translation></message>
<message numerus="yes"><source>{count} isolation valves lie in a gap between two pipes ({ids}). Each is assumed to join those pipes.</source><translation type="unfinished"><numerusform/></translation></message>
<message numerus="yes"><source>{count} job sheets were saved in {path}.</source><translation type="unfinished"><numerusform/></translation></message>
<message numerus="yes"><source>{count} junctions give their population. Each person counts as one customer.</source><translation type="unfinished"><numerusform/></translation></message>
<message numerus="yes"><source>{count} junctions have a demand, but no customers or population. Mainstay assumes one customer there for every {litres:,.0f} litres a day. For real numbers, fill in the field 'customers'.</source><translation type="unfinished"><numerusform/></translation></message>
<message numerus="yes"><source>{count} junctions have a weight but no demand ({ids!r}). A weight multiplies the water that is not delivered, so these weights change nothing. Give each a demand, or give CUSTOMERS with a point there.</source><translation type="unfinished"><numerusform/></translation></message>
<message numerus="yes"><source>{count} junctions have a weight, but no demand at the hour that is analysed ({ids!r}). They have no NSR, so their weights do not count in the network's mean. To count them, give them a demand.</source><translation type="unfinished"><numerusform/></translation></message>
<message numerus="yes"><source>{count} junctions have no elevation ({ids!r:3}). Each takes that of the nearest junction, so its pressure may be wrong. Fill in the field 'elev_m'.</source><translation type="unfinished"><numerusform/></translation></message>
<message numerus="yes"><source>{count} junctions have no population, so one person is assumed there for every 450 litres a day.</source><translation type="unfinished"><numerusform/></translation></message>
<message numerus="yes"><source>{count} junctions have their demand after a semicolon: {rows:3}. EPANET reads that as a comment, so the demand is lost. Replace the semicolon with a space.</source><translation type="unfinished"><numerusform/></translation></message>
<message numerus="yes"><source>{count} junctions take their elevation from the DEM, which is read in {unit}. For another unit, set LENGTH_UNIT.</source><translation type="unfinished"><numerusform/></translation></message>
<message numerus="yes"><source>{count} junctions take their elevation from the Z values of the geometry, which are read in {unit}. For another unit, set LENGTH_UNIT.</source><translation type="unfinished"><numerusform/></translation></message>
<message numerus="yes"><source>{count} junctions with customers have too little pressure even without a fire ({ids!r:3}). They limit no other hydrant, and the report lists them. Check their elevations.</source><translation type="unfinished"><numerusform/></translation></message>
<message numerus="yes"><source>{count} lines stand before the first section or after [END], and are left out (lines {lines:3}). If they hold data, move them into a section.</source><translation type="unfinished"><numerusform/></translation></message>
<message numerus="yes"><source>{count} link ends were joined to the nearest node, as Gusnet does. The largest gap was {farthest:.1f} m.</source><translation type="unfinished"><numerusform/></translation></message>
<message numerus="yes"><source>{count} maps were saved in '{path}'.</source><translation type="unfinished"><numerusform/></translation></message>
<message numerus="yes"><source>{count} matches are doubtful, with {share:%} of the matched length. A wrong match gives a main the risk of another. Review them with “Match a model to a register”, and give the corrected table as MATCHES.</source><translation type="unfinished"><numerusform/></translation></message>
<message numerus="yes"><source>{count} minutes</source><translation type="unfinished"><numerusform/></translation></message>
<message numerus="yes"><source>{count} more are closed all the time.</source><translation type="unfinished"><numerusform/></translation></message>
<message numerus="yes"><source>{count} more are on services, which are fitted apart from the mains.</source><translation type="unfinished"><numerusform/></translation></message>
<message><source>{count} more messages are on page {page}.</source><translation type="unfinished"/></message>
<message numerus="yes"><source>{count} nodes are not connected to any source. EPANET cannot solve them, so they are left out of the file with their links. Run “Check the network” to find the gaps.</source><translation type="unfinished"><numerusform/></translation></message>
<message numerus="yes"><source>{count} nodes are not the end of any link of the imported model ({ids!r}). Each lies on a pipe, and was joined to it. If a node is not really connected, move it or remove it.</source><translation type="unfinished"><numerusform/></translation></message>
<message numerus="yes"><source>{count} nodes have no coordinates. They are drawn among their neighbours, so the maps may show them in the wrong place. Add the coordinates to the model.</source><translation type="unfinished"><numerusform/></translation></message>
<message numerus="yes"><source>{count} of the {total:,.0f} customers are not connected to any source, even without a break. They are left out of the number of customers and of the minutes without water. Run “Check the network” to find the gaps.</source><translation type="unfinished"><numerusform/></translation></message>
<message numerus="yes"><source>{count} of the {total} break records are left out, because each {reason}: {examples}.</source><translation type="unfinished"><numerusform/></translation></message>
<message numerus="yes"><source>{count} of the {total} breaks have the same pipe and date as another break. All are counted, so the rates are too high if the register holds them twice. Remove any duplicates.</source><translation type="unfinished"><numerusform/></translation></message>
<message numerus="yes"><source>{count} of the {total} demand junctions are not connected to any source, even without a break. So the probability that all junctions are connected is 0. The results also give it for the supplied junctions alone. Run “Check the network” to find the gaps.</source><translation type="unfinished"><numerusform/></translation></message>
<message numerus="yes"><source>{count} of the {total} outages were simulated over time.</source><translation type="unfinished"><numerusform/></translation></message>
<message numerus="yes"><source>{count} of the {total} outages with a stuck valve were simulated over time.</source><translation type="unfinished"><numerusform/></translation></message>
<message numerus="yes"><source>{count} of the {total} possible routes for a link main cross a barrier.</source><translation type="unfinished"><numerusform/></translation></message>
<message numerus="yes"><source>{count} of {total} recorded breaks had no hours or no customers off</source><translation type="unfinished"><numerusform/></translation></message>
<message numerus="yes"><source>{count} on '{date}'</source><translation type="unfinished"><numerusform/></translation></message>
<message numerus="yes"><source>{count} overdue pipes may not be renewed ({ids!r}). Their price of {cost} is part of the backlog, but the year in which the backlog is cleared leaves them out. Check EXCLUDED and the field 'renew'.</source><translation type="unfinished"><numerusform/></translation></message>
<message numerus="yes"><source>{count} pairs of a shut-off and a hydrant were solved, out of {total}. In the others, the hydrant is cut off, or the shut-off is too far from it to matter.</source><translation type="unfinished"><numerusform/></translation></message>
<message numerus="yes"><source>{count} parts of the network are not connected to any source. These islands have {km} km of pipe, which is {share:%} of the length. A break on an island counts as harmless, and {customers} never counted as losing water. Look for a gap or a closed valve beside each island. “Check the network” marks the gaps as near misses.</source><translation type="unfinished"><numerusform/></translation></message>
<message numerus="yes"><source>{count} pipes are narrower than {limit:.0f} mm. The default break rate is probably too high for them, and gives them {share:%} of the expected breaks. So the risk and the minutes are probably too high. Set BREAK_RATE, or run “Fit break rates” on your break records.</source><translation type="unfinished"><numerusform/></translation></message>
<message numerus="yes"><source>{count} pipes are narrower than {size} mm ({ids!r}). They count as services, and are not renewed. If a diameter is wrong, correct it, or check DIAMETER_UNIT.</source><translation type="unfinished"><numerusform/></translation></message>
<message numerus="yes"><source>{count} pipes are of a material that is not in the table of {table} ({materials!r}). They take the value of the row '{other}'. If that does not suit, use a material name that the table has.</source><translation type="unfinished"><numerusform/></translation></message>
<message numerus="yes"><source>{count} pipes are services, and fewer than {fewest} records are on services. So they get no rate, and other analyses use a default rate that may be far too high. Add the records of service breaks, or set BREAK_RATE in those analyses.</source><translation type="unfinished"><numerusform/></translation></message>
<message numerus="yes"><source>{count} pipes are services, hydrant leads or drains ({km} km). They are not renewed, but their breaks count in the risk and the minutes. To plan them too, set PLAN_SERVICES.</source><translation type="unfinished"><numerusform/></translation></message>
<message numerus="yes"><source>{count} pipes are services, hydrant leads or drains ({km} km). They are not renewed. The breaks, ages and costs are those of the mains alone, and the risk and the minutes are those of all pipes. To plan them too, set PLAN_SERVICES.</source><translation type="unfinished"><numerusform/></translation></message>
<message numerus="yes"><source>{count} pipes are wider than {limit:g} m. {first} has {size:,.0f} mm. Wide pipes seldom break, so a wrong size would hide a pipe's risk. Check the sizes and their unit.</source><translation type="unfinished"><numerusform/></translation></message>
<message numerus="yes"><source>{count} pipes are worth renewing, but each costs more than one year's budget of {budget} ({ids!r}). So the plan leaves them out. Split them into shorter pipes, or raise the budget.</source><translation type="unfinished"><numerusform/></translation></message>
<message numerus="yes"><source>{count} pipes have an availability in the field 'p_up'. The analyses use that instead of the break rate. To use the new rates, clear that field.</source><translation type="unfinished"><numerusform/></translation></message>
<message numerus="yes"><source>{count} pipes have another status than '{words}', and are left out.</source><translation type="unfinished"><numerusform/></translation></message>
<message numerus="yes"><source>{count} pipes have no bounds for their break rate. For the confidence of the jobs, each such rate is assumed to be uncertain by a factor of {factor} either way. Break records give real bounds.</source><translation type="unfinished"><numerusform/></translation></message>
<message numerus="yes"><source>{count} pipes have no break rate of their own, and take that of their material from RATE_BY_MATERIAL. For your own rates, give your break records.</source><translation type="unfinished"><numerusform/></translation></message>
<message numerus="yes"><source>{count} pipes have no break rate of their own. They take BREAK_RATE, which is {rate:g} per km and year.</source><translation type="unfinished"><numerusform/></translation></message>
<message numerus="yes"><source>{count} pipes have no break rate. They take a default rate that depends on the diameter (Gargano and Pianese, 2000). To use your own, set BREAK_RATE or give your break records.</source><translation type="unfinished"><numerusform/></translation></message>
<message numerus="yes"><source>{count} pipes have no diameter, and are assumed to be of a typical size.</source><translation type="unfinished"><numerusform/></translation></message>
<message numerus="yes"><source>{count} pipes have no diameter. Their renewal is priced as for the median diameter. Fill in the missing diameters.</source><translation type="unfinished"><numerusform/></translation></message>
<message numerus="yes"><source>{count} pipes have no diameter. They take the break rate of the median diameter, which is {typical:.0f} mm. Fill in the missing diameters.</source><translation type="unfinished"><numerusform/></translation></message>
<message numerus="yes"><source>{count} pipes have no roughness. Their capacity assumes a Hazen-Williams C of {c:g}. Fill in the field 'roughness' or 'cap_lps'.</source><translation type="unfinished"><numerusform/></translation></message>
<message numerus="yes"><source>{count} pipes have no roughness. They take a Hazen-Williams C from the table by material. The default values of that table are assumptions.</source><translation type="unfinished"><numerusform/></translation></message>
<message numerus="yes"><source>{count} pipes have no value in the field '{field}' ({ids!r:3}). The hydraulics use the median of the pipes of the same material, so pressures may be wrong. Fill in the missing values.</source><translation type="unfinished"><numerusform/></translation></message>
<message numerus="yes"><source>{count} pipes have no year of laying, and are assumed to be of a typical age.</source><translation type="unfinished"><numerusform/></translation></message>
<message numerus="yes"><source>{count} pipes have no year of laying, and are left out of the mean age.</source><translation type="unfinished"><numerusform/></translation></message>
<message numerus="yes"><source>{count} pipes have no year of laying. So RATE_AGEING does not change their rates. Fill in the field 'year'.</source><translation type="unfinished"><numerusform/></translation></message>
<message numerus="yes"><source>{count} pipes have their own break_cost or renew_cost, and the surroundings raise that cost too. If your figures already allow for the surroundings, they are counted twice. In that case, leave SURROUNDINGS empty.</source><translation type="unfinished"><numerusform/></translation></message>
<message numerus="yes"><source>{count} pipes have their own value in the field '{field}', which is used instead of {parameter}.</source><translation type="unfinished"><numerusform/></translation></message>
<message numerus="yes"><source>{count} pipes of the register have the ids of the model's pipes.</source><translation type="unfinished"><numerusform/></translation></message>
<message numerus="yes"><source>{count} pipes of {size} mm or more take the rate of transmission mains.</source><translation type="unfinished"><numerusform/></translation></message>
<message numerus="yes"><source>{count} points</source><translation type="unfinished"><numerusform/></translation></message>
<message numerus="yes"><source>{count} pumps have a generator, and keep running in the power cut ({ids!r}).</source><translation type="unfinished"><numerusform/></translation></message>
<message numerus="yes"><source>{count} records are cancelled, repeated or no pipe break, and are left out.</source><translation type="unfinished"><numerusform/></translation></message>
<message numerus="yes"><source>{count} records are of a service. The network has none, so they are left out.</source><translation type="unfinished"><numerusform/></translation></message>
<message numerus="yes"><source>{count} records are of planned work, and are left out.</source><translation type="unfinished"><numerusform/></translation></message>
<message numerus="yes"><source>{count} records have no date. The recorded minutes leave them out, and may be too low. Fill in the dates.</source><translation type="unfinished"><numerusform/></translation></message>
<message numerus="yes"><source>{count} records lack their hours or customers. The recorded minutes use the mean of the other records for them. Fill in the missing values.</source><translation type="unfinished"><numerusform/></translation></message>
<message numerus="yes"><source>{count} repairs take more than {hours} h, which is the longest time that is simulated. Each later day is assumed to be like the last one, so a tank that would run dry later is missed. Check the repair times.</source><translation type="unfinished"><numerusform/></translation></message>
<message numerus="yes"><source>{count} reservoirs or tanks touch no open pipe ({ids!r}). They supply nobody, so the network may look less reliable than it is. Move each onto its pipe, or raise SOURCE_SNAP_M.</source><translation type="unfinished"><numerusform/></translation></message>
<message numerus="yes"><source>{count} retired pipes count in the fit until their date of retirement. They get no rate.</source><translation type="unfinished"><numerusform/></translation></message>
<message numerus="yes"><source>{count} rows of MATCHES name pipes that are not in service ({ids!r}). They are left out, so some mains may get no results. Correct the rows.</source><translation type="unfinished"><numerusform/></translation></message>
<message numerus="yes"><source>{count} rows of curves have more than one point: {rows:3}. EPANET reads only the first point of a row, so the curve may be wrong. Put each point in its own row.</source><translation type="unfinished"><numerusform/></translation></message>
<message numerus="yes"><source>{count} rows of {section} cannot be read ({rows:3}). They are left out, which changes only the maps. Each row needs an id and two numbers.</source><translation type="unfinished"><numerusform/></translation></message>
<message numerus="yes"><source>{count} seconds</source><translation type="unfinished"><numerusform/></translation></message>
<message numerus="yes"><source>{count} tanks fill to the top even without a break: {tanks:10}. A full tank shuts its inlet, or spills if the model allows that. If the real tank has no altitude valve, add its level control to the model.</source><translation type="unfinished"><numerusform/></translation></message>
<message numerus="yes"><source>{count} tanks have no level control, and would run dry while the water quality settles: {tanks:10}. They were refilled, so FDQ around them is doubtful. Add the level controls to the model.</source><translation type="unfinished"><numerusform/></translation></message>
<message numerus="yes"><source>{count} tanks have no levels or no diameter: {rows:3}. EPANET treats such a tank as a reservoir, which never runs dry. Complete the rows in the file.</source><translation type="unfinished"><numerusform/></translation></message>
<message numerus="yes"><source>{count} tanks have no supply, and would run dry even without a break: {tanks:10}. Each is treated as a reservoir that never empties, so the results may be too good. To let a tank drain, add its supply and its controls to the model.</source><translation type="unfinished"><numerusform/></translation></message>
<message numerus="yes"><source>{count} tanks run dry even without a break: {tanks:10}. The water that customers then lack is not counted against any pipe, and the results around them are doubtful. Check their supply and controls in the model.</source><translation type="unfinished"><numerusform/></translation></message>
<message numerus="yes"><source>{count} values cannot be used, such as this one. {first} Such a value counts as missing, and stops any analysis that needs it. Correct the values, or clear them.</source><translation type="unfinished"><numerusform/></translation></message>
<message numerus="yes"><source>{count} valves of the model are used as isolation valves.</source><translation type="unfinished"><numerusform/></translation></message>
<message numerus="yes"><source>{count} works do harm to the pressures ({ids!r}), so they were not chosen. The field 'harm' of the remedies says what happens.</source><translation type="unfinished"><numerusform/></translation></message>
<message numerus="yes"><source>{count} works were simulated alone, in the outages that each may change.</source><translation type="unfinished"><numerusform/></translation></message>
<message numerus="yes"><source>{count} years old</source><translation type="unfinished"><numerusform/></translation></message>
<message numerus="yes"><source>{count} {kind} outages</source><translation type="unfinished"><numerusform/></translation></message>
<message><source>{early} of the plan's {whole} goes to jobs before they are due. Repairing those mains for longer would be cheaper. To leave that money unspent, turn on ONLY_DUE. To see what it buys in the long run, run “Compare budgets”.</source><translation type="unfinished"/></message>
<message><source>{factor} times the price of renewal</source><translation type="unfinished"/></message>
<message><source>{feature} does not lie between two pipes, and is left out.</source><translation type="unfinished"/></message>
<message><source>{feature} ends {gap:.2f} m from the node '{node}' that its field names. It is joined to that node.</source><translation type="unfinished"/></message>
<message><source>{feature} has '{node}' in the field '{field}', but no node has that id.</source><translation type="unfinished"/></message>
<message><source>{feature} has neither a line nor end nodes, and is left out.</source><translation type="unfinished"/></message>
<message><source>{feature} has no 'to_arc', and the sources do not show which way the water flows.</source><translation type="unfinished"/></message>
<message><source>{feature} has the id of an earlier feature.</source><translation type="unfinished"/></message>
<message><source>{feature} has the unknown status '{status}'. It counts as open and in service.</source><translation type="unfinished"/></message>
<message><source>{feature} is joined to a pipe that lies {height} lower by the Z values. If it only crosses that pipe, draw it without a break there.</source><translation type="unfinished"/></message>
<message><source>{feature} lies exactly where several pipes meet. It was placed on the smallest one.</source><translation type="unfinished"/></message>
<message><source>{feature} lies on a pipe that is not in service, and is left out.</source><translation type="unfinished"/></message>
<message><source>{feature} lies on no pipe, and is left out.</source><translation type="unfinished"/></message>
<message numerus="yes"><source>{feature} lies where {count} pipes meet.</source><translation type="unfinished"><numerusform/></translation></message>
<message><source>{feature}, field 'length_m': it is empty, and there is no line to measure.</source><translation type="unfinished"/></message>
<message><source>{feature}, field '{field}': '{name}' is not in OPERATIONS. Add it there, or type its numbers into the field.</source><translation type="unfinished"/></message>
<message><source>{feature}, field '{field}': {complaint}.</source><translation type="unfinished"/></message>
<message><source>{hours:g} hours</source><translation type="unfinished"/></message>
<message><source>{logged} logged interruptions for {breaks} breaks a year</source><translation type="unfinished"/></message>
<message><source>{measures} could not be calculated. {reason}</source><translation type="unfinished"/></message>
<message numerus="yes"><source>{names} and {count} more</source><translation type="unfinished"><numerusform/></translation></message>
<message><source>{names} and {last}</source><translation type="unfinished"/></message>
<message><source>{name} with remedies</source><translation type="unfinished"/></message>
<message><source>{one} and {other} would both be written to {place}. Give each its own place.</source><translation type="unfinished"/></message>
<message><source>{output} cannot be {place}: {reason}. Nothing was changed.</source><translation type="unfinished"/></message>
<message><source>{output} would replace {place}, which an earlier step or row wrote. Give each its own place.</source><translation type="unfinished"/></message>
<message><source>{output} would replace {place}, which is being edited as '{layer}'. Stop editing it.</source><translation type="unfinished"/></message>
<message><source>{output} would replace {place}, which is the input {input}. Choose another place.</source><translation type="unfinished"/></message>
<message><source>{output} would replace {tables!r} in '{home}', because it needs a file of its own. Nothing was changed. Choose another place.</source><translation type="unfinished"/></message>
<message><source>{output} would replace {tables!r} in '{home}', which Mainstay did not write. Nothing was changed. Choose another place.</source><translation type="unfinished"/></message>
<message numerus="yes"><source>{output} would replace {tables!r} in '{home}', which are part of a network. Nothing was changed. Choose another place.</source><translation type="unfinished"><numerusform/></translation></message>
<message><source>{parameter} cannot be created. {reason}</source><translation type="unfinished"/></message>
<message><source>{parameter} has the row {row}. Give numbers that are finite and not negative.</source><translation type="unfinished"/></message>
<message><source>{parameter} is set to {value:g}, but {table} has priority. So that value counts only for the pipes that the table does not cover. To use it for all pipes, clear {table}.</source><translation type="unfinished"/></message>
<message><source>{parameter} is written to {place}.</source><translation type="unfinished"/></message>
<message><source>{parameter} is {value}. {advice}</source><translation type="unfinished"/></message>
<message><source>{parameter} needs a layer.</source><translation type="unfinished"/></message>
<message><source>{parameter}: '{path}' cannot be written, because it or its folder is read-only.</source><translation type="unfinished"/></message>
<message><source>{parameter}: '{path}' cannot be written: {reason}. {advice}</source><translation type="unfinished"/></message>
<message><source>{parameter}: '{path}' is a folder. Give the name of a file.</source><translation type="unfinished"/></message>
<message><source>{parameter}: '{place}' cannot be created.</source><translation type="unfinished"/></message>
<message><source>{parameter}: QGIS cannot write into this table, because it does not read it correctly.</source><translation type="unfinished"/></message>
<message><source>{parameter}: a value {complaint}.</source><translation type="unfinished"/></message>
<message><source>{parameter}: every row needs two values, and the second must be a number that is not negative.</source><translation type="unfinished"/></message>
<message><source>{parameter}: the layer '{source}' cannot be opened.</source><translation type="unfinished"/></message>
<message><source>{parameter}: the raster '{source}' cannot be opened.</source><translation type="unfinished"/></message>
<message><source>{parameter}: the table '{file}' cannot be used. {reason}</source><translation type="unfinished"/></message>
<message><source>{parameter}: there is no junction in service with the id '{id}'.</source><translation type="unfinished"/></message>
<message numerus="yes"><source>{parameter}: there is no pipe with the ids {ids!r}.</source><translation type="unfinished"><numerusform/></translation></message>
<message><source>{price:,.10g} at {size:g} mm</source><translation type="unfinished"/></message>
<message><source>{problem} The row is left out. Correct it in the file if you need it.</source><translation type="unfinished"/></message>
<message><source>{rank}: {message}</source><translation type="unfinished"/></message>
<message><source>{reason} From that hour on, every outage is assumed to stay as it last was.</source><translation type="unfinished"/></message>
<message><source>{reason} No layer was changed. Turn WRITE_BACK off to get the results as new layers.</source><translation type="unfinished"/></message>
<message><source>{reason} The steady analyses use an earlier hour instead.</source><translation type="unfinished"/></message>
<message><source>{reason} Until that is mended, an outage counts only the mean demand that it disconnects.</source><translation type="unfinished"/></message>
<message><source>{reason} Until that is mended, no shut-off can be followed over time.</source><translation type="unfinished"/></message>
<message><source>{row} Correct the file.</source><translation type="unfinished"/></message>
<message><source>{row} Mainstay does not use that option.</source><translation type="unfinished"/></message>
<message><source>{row} That stops every analysis.</source><translation type="unfinished"/></message>
<message><source>{row} That stops the analyses of water quality.</source><translation type="unfinished"/></message>
<message><source>{size} wide</source><translation type="unfinished"/></message>
<message><source>{value:g} is not possible, as it must be between {low:g} and {high:g}</source><translation type="unfinished"/></message>
<message><source>{value:g} is not possible, as it must be finite and not negative</source><translation type="unfinished"/></message>
<message numerus="yes"><source>{where} has a value such as '{example}' for {count} features. Mainstay does not read this field, so those features count as open and in service. If the field holds the real state, copy it into a field named 'status'.</source><translation type="unfinished"><numerusform/></translation></message>
<message><source>{where} has flows in an unknown unit, so set FLOW_UNIT.</source><translation type="unfinished"/></message>
<message numerus="yes"><source>{where} has values that Mainstay does not know as kinds ({examples}). So each of those features counts as a {usual}. If the values are kinds, say what they mean under MEANINGS.</source><translation type="unfinished"><numerusform/></translation></message>
<message><source>{where} is read as follows. {kinds} To correct a value, use MEANINGS.</source><translation type="unfinished"/></message>
<message><source>{where} is read in mm, because its sizes are too large to be metres.</source><translation type="unfinished"/></message>
<message><source>{where} is read in {unit}, as the row below its name says.</source><translation type="unfinished"/></message>
<message><source>{where} is read in {unit}, as the row below its name says. The name itself stands for another unit. If the name is right, correct that row.</source><translation type="unfinished"/></message>
<message><source>{where} is read in {unit}.</source><translation type="unfinished"/></message>
<message><source>{where} names the pattern '{pattern}', but no table defines it. These demands are treated as constant, so their peak is missed. Give the table of patterns as OPERATIONS.</source><translation type="unfinished"/></message>
<message><source>{where}: Mainstay cannot tell the unit of these flows. They are read as {unit}, so all volumes may be wrong, and no hydraulic analysis can run. Set FLOW_UNIT.</source><translation type="unfinished"/></message>
<message><source>{where}: Mainstay cannot tell whether the values are metres or feet. Set LENGTH_UNIT.</source><translation type="unfinished"/></message>
<message><source>{where}: Mainstay cannot tell whether the values are metres or feet. So this field is not used. To use it, set LENGTH_UNIT.</source><translation type="unfinished"/></message>
<message><source>{where}: a typical diameter is {typical:g}, and Mainstay cannot tell its unit. The diameters cannot be used without it. Set DIAMETER_UNIT.</source><translation type="unfinished"/></message>
<message><source>{where}: some numbers are not years, so they are read as {kind}.</source><translation type="unfinished"/></message>
<message><source>{where}: the point in values such as '{example}' is read as a decimal point. If it separates thousands, these values are a thousand times too small. In that case, remove it.</source><translation type="unfinished"/></message>
<message numerus="yes"><source>{where}: {count} counts are not whole numbers, such as {example:g}. If the point or comma separates thousands, far too few customers are counted. In that case, remove it.</source><translation type="unfinished"><numerusform/></translation></message>
<message numerus="yes"><source>{where}: {count} features have a date of retirement in the past, but another field says that they are active. They count as in service. Correct whichever field is wrong.</source><translation type="unfinished"><numerusform/></translation></message>
<message numerus="yes"><source>{where}: {count} features have a kind that Mainstay does not know ({examples}). Each counts as a {usual}. If that is wrong, say what the value means under MEANINGS.</source><translation type="unfinished"><numerusform/></translation></message>
<message numerus="yes"><source>{where}: {count} features have a status that Mainstay does not know ({examples}). They count as open and in service. If that is wrong, say what the status means under MEANINGS. Then check for islands, because such a pipe may be the only link to other pipes.</source><translation type="unfinished"><numerusform/></translation></message>
<message numerus="yes"><source>{where}: {count} sizes, such as {example:g}, would be unusual in the unit of the others. So they are read in {unit}. To read all sizes in one unit, set DIAMETER_UNIT.</source><translation type="unfinished"><numerusform/></translation></message>
<message numerus="yes"><source>{where}: {count} values are neither a date, nor yes or no ({examples!r}). Their features stay in service. To retire a feature, enter a date or 'yes'.</source><translation type="unfinished"><numerusform/></translation></message>
<message numerus="yes"><source>{where}: {count} values are not counts, such as '{example}'. They are treated as empty. Enter a number of customers or people there.</source><translation type="unfinished"><numerusform/></translation></message>
<message numerus="yes"><source>{where}: {count} values are placeholders ({examples}), and count as missing.</source><translation type="unfinished"><numerusform/></translation></message>
<message numerus="yes"><source>{where}: {count} values cannot be read ({examples}). They count as not known. Correct them. Give a number, a band such as 4-8, or an end that is later than its start.</source><translation type="unfinished"><numerusform/></translation></message>
<message><source>{written} Mainstay could not record that the fields are its own, so another run may need REPLACE_FIELDS. {reason}</source><translation type="unfinished"/></message>
<message><source>{} (provisional)</source><translation type="unfinished"/></message>
<message><source>{} has no values in these results.</source><translation type="unfinished"/></message>
<message><source>{}: sources</source><translation type="unfinished"/></message>
</context></TS>
